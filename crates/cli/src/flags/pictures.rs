//! The flags that say how pictures look.

use clap::{Arg, ArgAction};
use toroidal::Setting;
use toroidal::io::{DiscModel, Labelling, Theme};

use super::{choice, switch, valued};

pub(crate) fn pictures() -> impl Iterator<Item = Arg> {
    let flags = [
        valued(
            Setting::Size,
            "WxH",
            "Width and height in pixels, or only the width [default: as the drawing needs]",
        ),
        choice(Setting::Theme, "THEME", Theme::NAMES, "The colours of the page")
            .default_value("light"),
        choice(Setting::Labels, "LABELS", Labelling::NAMES, "When to show labels")
            .default_value("auto"),
        valued(
            Setting::Colours,
            "RRGGBB,...",
            "Colours of the edges: one, or one for each generator, axis or class",
        )
        .visible_alias("colors")
        .action(ArgAction::Append),
        switch(Setting::Dual, "Also draw the dual"),
        switch(Setting::NoTints, "Leave the faces blank"),
        valued(
            Setting::Copies,
            "N",
            "How far a flat picture shows the copies round its cell, in cells [default: a \
             narrow margin]",
        ),
        valued(Setting::Roll, "T", "In 3D: 0 for the flat cell, 0.5 for a tube, 1 for the torus")
            .default_value("1"),
        valued(Setting::Radii, "R,r", "In 3D: the radius of the torus, and of its tube")
            .default_value("2.5,1"),
        switch(Setting::Swap, "In 3D: run the first direction of the cell round the tube"),
        valued(
            Setting::Opacity,
            "T",
            "In 3D: how well the torus hides what is behind it, from 0 to 1 [default: 1; \
             for upward, 0.5]",
        ),
        valued(
            Setting::Camera,
            "AZ,EL[,ZOOM[,X,Y]]",
            "In 3D: azimuth and elevation in degrees, then perhaps a zoom, then the point \
             in the middle",
        )
        .allow_hyphen_values(true),
        valued(
            Setting::ColourBy,
            "FIELD",
            "Colour the vertices by distance[:LABEL], coset[:WORDS], degree, \
             eigenvector:K or an attribute",
        )
        .visible_alias("color-by"),
        valued(
            Setting::Highlight,
            "WORD|PATH",
            "Make a word in the generators stand out, or a path: labels with commas \
             between them",
        )
        .allow_hyphen_values(true),
        valued(
            Setting::Generators,
            "NAMES",
            "Show only the edges of these generators, as in \"a,c\"",
        ),
        switch(
            Setting::NoBands,
            "Draw every edge between the cosets of a large group, and no bands",
        ),
        choice(Setting::Model, "MODEL", DiscModel::NAMES, "How the hyperbolic plane is shown")
            .default_value("poincare"),
    ];
    flags.into_iter().map(|flag| flag.help_heading("Pictures"))
}
