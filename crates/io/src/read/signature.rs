//! The text formats that announce themselves in their first lines.
//!
//! Extensions vary and a pipe has none, so the content decides. A reader that is chosen here still
//! refuses the first line that does not fit it. Text with no signature goes to `plain_text`.

use super::markup::{dot, gml};
use super::mesh::{is_obj_start, is_off_header};
use super::text::{FENCE, is_content};
use super::{Format, ReadOptions, dimacs, dreadnaut, gap, graph6, group_script, lists, rotations};

pub(super) fn format_of(head: &str, options: &ReadOptions) -> Option<Format> {
    let lines =
        head.split(['\n', '\r']).map(str::trim_ascii).filter(|line| is_content(line.as_bytes()));
    let first = lines.clone().next().unwrap_or("");
    let squeezed: String = lines.clone().flat_map(str::split_whitespace).take(3).collect();
    let after_fence = head.trim_start().strip_prefix(FENCE);
    let unfenced = after_fence.and_then(|rest| rest.split_once('\n')).map_or(head, |cut| cut.1);
    let is_xml = ["<?xml", "<graphml", "<gexf", "<!--", "<!DOCTYPE"].map(|s| first.starts_with(s));
    let tests: [(Format, &dyn Fn() -> bool); 22] = [
        (Format::Systre, &|| super::systre::begins(lines.clone())),
        (Format::MatrixMarket, &|| head.lines().take(20).any(is_banner)),
        (Format::Off, &|| is_off_header(first)),
        (Format::GroupsAndGraphs, &|| {
            lines.clone().take(2).any(|line| line == "&Graph") && ["$", "&Graph"].contains(&first)
        }),
        (Format::Graph6, &|| graph6::is_valid(first) || graph6::has_header(first)),
        (Format::Graph6, &|| graph6::are_named(lines.clone())),
        (Format::Gexf, &|| is_xml.contains(&true) && head.contains("<gexf")),
        (Format::GraphMl, &|| is_xml.contains(&true)),
        (Format::Dot, &|| dot::begins(unfenced)),
        (Format::Gml, &|| gml::begins(unfenced)),
        (Format::Pajek, &|| super::pajek::begins(lines.clone())),
        (Format::Gap, &|| gap::begins(&Vec::from_iter(lines.clone().take(20)).join(" "))),
        (Format::Gap, &|| group_script::begins(lines.clone())),
        (Format::Dreadnaut, &|| dreadnaut::begins(lines.clone())),
        (Format::Json, &|| squeezed.starts_with("{\"") || squeezed == "{}"),
        (Format::Obj, &|| is_obj_start(lines.clone())),
        (Format::Stl, &|| {
            let second = lines.clone().nth(1).unwrap_or("");
            first.starts_with("solid") && second.starts_with("facet normal")
        }),
        (Format::Ply, &|| first == "ply" && head.contains("format ")),
        (Format::Dimacs, &|| {
            let statements = lines.clone().filter(|line| !dimacs::is_comment(line));
            statements.take(5).any(|line| dimacs::problem(line).is_some())
        }),
        (Format::Plantri, &|| rotations::is_ascii_map(first)),
        (Format::Adjacency, &|| lists::are_adjacency_lists(lines.clone())),
        // Damaged graph6 gets that format's own error.
        (Format::Graph6, &|| {
            // That has a label alone on each line, below a comment.
            let may_be_lgl =
                head.trim_start().starts_with("# ") && !lines.clone().any(graph6::is_valid);
            !first.is_empty()
                && graph6::has_only_its_letters(first)
                && !["[", "{", "[["].contains(&first)
                && !lines.clone().any(|line| line.contains([' ', '\t', ',', ';']))
                && !may_be_lgl
        }),
    ];
    tests
        .iter()
        .find(|(format, fits)| options.may_guess(*format) && fits())
        .map(|&(format, _)| format)
}

pub(super) fn is_banner(line: &str) -> bool {
    let first_word = line.trim().trim_start_matches('%').get(..12);
    first_word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket")) && line.contains('%')
}
