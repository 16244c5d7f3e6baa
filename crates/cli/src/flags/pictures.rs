//! The flags that say how pictures look.

use clap::{Arg, ArgAction};
use toroidal::Setting;
use toroidal::io::{CellShape, DiscModel, Labelling, LegendPlace, Theme};

use super::{choice, switch, valued};

pub(crate) fn pictures() -> impl Iterator<Item = Arg> {
    let flags = [
        valued(
            Setting::Size,
            "W[xH]",
            "In pixels, or on paper with mm, cm, in or pt; of a solid, its longest side \
             [default: as the drawing needs]",
        ),
        valued(Setting::TypeSize, "SIZE", "The size of the type, from 7pt on [default: 8pt on paper]"),
        valued(Setting::LineWidth, "WIDTH", "The width of an edge, as in 0.6pt or 2mm [default: 0.7pt on paper]"),
        choice(Setting::Legend, "PLACE", LegendPlace::NAMES, "Where the legend stands").default_value("below"),
        choice(
            Setting::Cell,
            "CELL",
            CellShape::NAMES,
            "The outline of the flat torus; a rectangle and a hexagon get arrows, and no copies",
        )
        .default_value("auto"),
        valued(Setting::Shift, "X,Y", "Move that outline by these shares of the cell [default: clear of the vertices]")
            .allow_hyphen_values(true),
        valued(
            Setting::Sheet,
            "COLUMNS[xROWS]",
            "Put the pictures of all graphs on one sheet, or with rows on the pages of a PDF; auto \
             chooses the columns",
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
            "[TITLE=]WHAT[@COLOUR]",
            "Mark a word, a path a,b,c, or cycle:a,b,c, vertices:a,b, edges:a-b,c-d or face:a,b,c; \
             may be repeated",
        )
        .action(ArgAction::Append)
        .allow_hyphen_values(true),
        valued(
            Setting::Name,
            "WHAT=TEXT",
            "Write this at a vertex, at edge:a-b or face:a,b,c, or at all vertices, edges or faces, \
             with # for each one's label or number; may be repeated",
        )
        .action(ArgAction::Append)
        .allow_hyphen_values(true),
        switch(Setting::Math, "Set what stands between dollar signs as mathematics, as in $u_1$"),
        switch(Setting::NoStyles, "Leave out the colours, styles and labels that the file gives"),
        switch(Setting::WireFrame, "In a solid (.stl), leave out the surface"),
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
