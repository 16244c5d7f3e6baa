//! A script that was written against a release still runs. The tables in `saved` were recorded from that
//! release, and are never written anew.

use serde_json::Value;

use crate::running::{Folder, run};

fn rows<const N: usize>(table: &str) -> Vec<[&str; N]> {
    table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t')).try_into().unwrap()).collect()
}

fn kind(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

#[test]
fn every_released_flag_keeps_its_default_and_its_values() {
    let mut helps = std::collections::HashMap::new();
    for [flag, default, values, commands] in rows(include_str!("../saved/flags.f8d62bb.tsv")) {
        for command in commands.split(' ') {
            let help = helps.entry(command).or_insert_with(|| run(&[command, "--help"], "").out);
            // A long help has several lines for each flag.
            let entries = help.replace("\n\n          ", " ").replace("\n          ", " ");
            let start = format!("{flag} ");
            let line = entries.lines().find(|line| line.trim_start().starts_with(&start));
            let line = line.unwrap_or_else(|| panic!("{command} has lost {flag}"));
            assert!(
                default.is_empty() || line.contains(&format!("[default: {default}]")),
                "{line}"
            );
            let offered = line.split_once("[possible values: ").map_or("", |(_, rest)| rest);
            let offered = Vec::from_iter(offered.split([',', ' ', ']']));
            assert!(values.split_whitespace().all(|value| offered.contains(&value)), "{line}");
        }
    }
}

#[test]
fn released_commands_keep_their_status_and_their_fields() {
    let folder = Folder::new();
    for [line, status, fields] in rows(include_str!("../saved/runs.f8d62bb.tsv")) {
        let run = folder.run(&format!("{line} --json"), "");
        assert_eq!(run.status.to_string(), status, "{line}: {}", run.err);
        let object = &run.lines()[0];
        for (field, expected) in fields.split(' ').filter_map(|own| own.split_once(':')) {
            assert_eq!(object.get(field).map(kind), Some(expected), "{field} of {line}");
        }
    }
}
