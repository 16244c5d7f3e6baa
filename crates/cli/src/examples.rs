//! The examples at the end of each `--help`. A test runs those that need no file.

pub(crate) const ALL: &str = "\
Examples:
  toroidal draw heawood -o heawood.svg
  toroidal view heawood
  toroidal draw edges.csv -o figure.pdf
  nauty-geng -c 8 | toroidal embed - --keep not-toroidal
  toroidal xyz pappus -o pappus.svg
  toroidal upward arcs.txt --torus vertical --3d -o arcs.png
  toroidal convert graph.gml -o graph.g6

Exit status: 0 for an answer, 1 for bad input or a faulty drawing, 2 for bad usage,
3 if a verdict is unknown.";

pub(crate) const DRAW: &str = "\
Examples:
  toroidal draw petersen -o petersen.svg -o petersen.tex
  toroidal draw K7 --3d -o k7.png
  toroidal draw K5 --all -o sheet.pdf
  toroidal draw grid:6,4 --method spectral --json
  toroidal draw K12 --prefer crossings
  toroidal draw S6 --cosets auto -o s6.svg
  toroidal draw K8 --surface auto -o k8.svg
  toroidal draw S20 --surface auto --radius 8 -o s20.png
  toroidal draw census.g6 -o graph-{}.svg";

pub(crate) const EMBED: &str = "\
Examples:
  toroidal embed K8 --obstruction -o k8.svg
  toroidal embed cube --all
  nauty-geng -c 9 | toroidal embed - --shard 0/4 --keep not-toroidal";

pub(crate) const GENUS: &str = "\
Examples:
  toroidal genus K9
  toroidal genus petersen --non-orientable --json
  toroidal genus S6 --time-limit 0.5
  nauty-geng -c 9 | toroidal genus - --keep 3";

pub(crate) const SPECTRUM: &str = "\
Examples:
  toroidal spectrum grid:4,4 -k 6
  toroidal spectrum S7 --highest -o eigenvectors.csv
  toroidal spectrum dodecahedron -o dodecahedron.svg";

pub(crate) const PLANES: &str = "\
Examples:
  toroidal planes K7
  toroidal draw K7 --planes 2,3 -o k7.svg";

pub(crate) const XYZ: &str = "\
Examples:
  toroidal xyz pappus --all
  toroidal xyz permutohedron --optimize crossings -o permutohedron.svg
  toroidal xyz pappus --flat -o torus.svg
  toroidal xyz K3 --construct reduction
  toroidal xyz cube --sum pappus -o sum.glb";

pub(crate) const UPWARD: &str = "\
Examples:
  toroidal upward cube --directed -o cube.svg
  toroidal upward K5 --directed --torus vertical --3d -o k5.svg
  toroidal upward arcs.txt --json";

pub(crate) const VIEW: &str = "\
Examples:
  toroidal view
  toroidal view heawood
  toroidal view pappus --show xyz";

pub(crate) const CHECK: &str = "\
Examples:
  toroidal check drawing.json
  toroidal check drawing.json --upward vertical";

pub(crate) const CONVERT: &str = "\
Examples:
  toroidal convert heawood -o heawood.graphml -o heawood.pc
  toroidal convert petersen --to g6
  toroidal convert drawing.json -o figure.tex";

pub(crate) const BENCH: &str = "\
Examples:
  toroidal bench -o before.json
  toroidal bench --task draw --family grid,mesh --size 1000,10000,100000 -o scaling.svg
  toroidal bench census.g6 --task embed --threads 1,2,4
  toroidal bench --task spectrum --backend cpu,gpu --size 100000
  toroidal bench --compare before.json after.json";

pub(crate) const COMPLETIONS: &str = "\
Examples:
  toroidal completions bash > ~/.local/share/bash-completion/completions/toroidal";

pub(crate) const MAN: &str = "\
Examples:
  toroidal man | man -l -";
