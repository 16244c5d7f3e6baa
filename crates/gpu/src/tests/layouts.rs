//! What Rust and WGSL must agree on.

use std::mem::offset_of;

use toroidal_groups::rows::{MOST_LANES, MOST_ROW_BITS, Source};
use toroidal_shaders::kernels::{
    self, AVERAGE_TILES, COMBINE, Kernel, PLACE, PULL, SCATTER, STAMP, WIDE,
};
use wgpu::naga;

use crate::average_tiles::{SweepNode, TILE_NODES, Tile};
use crate::device::THREADS;
use crate::live::VertexSource;
use crate::matrix::{Link, Run};
use crate::pivots::{Epoch, Turn};
use crate::planes::RowBatch;
use crate::workspace::{Diagonals, Factors, Terms};

fn parsed(kernel: Kernel) -> naga::Module {
    naga::front::wgsl::parse_str(kernel.source).unwrap()
}

macro_rules! assert_layout {
    ($module:expr, $name:ident { $($field:ident),* }) => {
        let named = |(_, kind): &(_, &naga::Type)| kind.name.as_deref() == Some(stringify!($name));
        let (_, kind) = $module.types.iter().find(named).unwrap();
        let naga::TypeInner::Struct { members, span } = &kind.inner else { panic!("no struct") };
        let fields = members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize));
        assert_eq!(Vec::from_iter(fields), [$((stringify!($field), offset_of!($name, $field))),*]);
        assert_eq!(*span as usize, size_of::<$name>());
    };
}

#[test]
fn rust_and_wgsl_agree_on_layouts() {
    let [tiles, place, carry, combine, pull] =
        [AVERAGE_TILES, PLACE, WIDE.carry, COMBINE, PULL].map(parsed);
    assert_layout!(tiles, Tile { first, count, sweeps, burst });
    assert_layout!(tiles, SweepNode { step, gain, momentum });
    assert_layout!(place, VertexSource { start, node, scale });
    assert_layout!(carry, Factors { keep, own, gain, shift, flags, seed, first, centring });
    assert_layout!(carry, Diagonals { scale, mass, row_sum });
    assert_layout!(carry, Link { column, value });
    assert_layout!(carry, Run { row, start, end });
    assert_layout!(combine, Terms { tiles, count, continues, has_base, padding });
    assert_layout!(pull, Epoch { xx, xy, yy, rate, radius });
    assert_layout!(pull, Turn { position, pivot, padding });
    let scatter = parsed(SCATTER);
    assert_layout!(scatter, Source { row, table });
    assert_layout!(
        scatter,
        RowBatch {
            first,
            degree,
            row_words,
            blocks,
            stride,
            products,
            counts_now,
            counts_next,
            slot
        }
    );
    assert!(SCATTER.source.contains(&format!("ROW_WORDS: u32 = {}u", MOST_ROW_BITS / 32)));
    assert!(SCATTER.source.contains(&format!("LANES: u32 = {MOST_LANES}u")));
    for kernel in kernels::all().into_iter().filter(|own| own.name != STAMP.name) {
        assert_eq!(parsed(kernel).entry_points[0].workgroup_size, [THREADS as u32, 1, 1]);
    }
    assert!(AVERAGE_TILES.source.contains(&format!("TILE_NODES: u32 = {TILE_NODES}u")));
}
