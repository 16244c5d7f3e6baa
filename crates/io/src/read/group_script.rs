//! A few lines of GAP, Sage, SymPy or Magma that make a group: a free group and its relations, or
//! permutations with names. Nothing is run: names are replaced by what they were set to.

use std::collections::HashMap;

use toroidal_core::{Colouring, Generator, Subject};

use super::{ReadOptions, named};
use crate::ReadError;
use crate::error::quoted;

const FREE_GROUPS: [&str; 2] = ["FreeGroup(", "free_group("];
const OF_PERMUTATIONS: [&str; 3] = ["Group(", "GroupByGenerators(", "PermutationGroup("];
const PROMPTS: [&str; 4] = ["gap>", "sage:", ">>>", ">"];
/// Names that stand for names could otherwise double a text in each line.
const LONGEST: usize = 1 << 20;
const MOST_GENERATORS: usize = 256;

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || "_.".contains(letter)
}

fn names_in(text: &str) -> Vec<&str> {
    text.split(|letter| !is_in_name(letter))
        .map(|name| name.trim_end_matches('.'))
        .filter(|name| !name.is_empty())
        .collect()
}

/// What stands in the brackets of one of these `calls`, which may have a module before it.
fn arguments<'a>(value: &'a str, calls: &[&str]) -> Option<&'a str> {
    let (name, rest) = value.split_at(value.find('(')? + 1);
    calls.contains(&name.rsplit('.').next()?).then_some(rest.strip_suffix(')')?)
}

/// The names before `=` or `:=`, and the value.
fn assignment(statement: &str) -> (&str, &str) {
    let parts = statement.split_once('=').filter(|(names, _)| !names.contains(['(', '[', '|']));
    parts.map_or(("", statement), |(names, value)| (names.trim_end_matches(':'), value.trim()))
}

pub(super) fn begins<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let statements = Vec::from_iter(lines.take(64).flat_map(|line| line.split(';')).map(str::trim));
    let has_names = |inside: &str| {
        inside.trim_start_matches(['[', ' ']).starts_with(char::is_alphabetic)
            && !inside.contains('(')
    };
    let is_group = |(index, statement): (usize, &&str)| {
        let (names, value) = assignment(statement);
        let value =
            PROMPTS.iter().fold(value, |value, prompt| value.trim_start_matches(prompt)).trim();
        (!names.is_empty() && arguments(value, &FREE_GROUPS).is_some())
            || (index > 0
                && statements[..index].iter().any(|own| own.contains('='))
                && arguments(value, &OF_PERMUTATIONS).is_some_and(has_names))
    };
    statements.iter().enumerate().any(is_group)
}

/// Each ends at a semicolon or a line break outside brackets.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = text.split(move |letter| {
        depth =
            (depth + i64::from("([<".contains(letter)) - i64::from(")]>".contains(letter))).max(0);
        depth == 0 && ";\n".contains(letter)
    });
    parts.map(|part| {
        PROMPTS.iter().fold(part.trim(), |rest, prompt| rest.trim_start_matches(prompt)).trim()
    })
}

#[derive(Default)]
struct Script {
    values: HashMap<String, String>,
    /// The name of the free group, and those of its generators.
    free: Option<(String, Vec<String>)>,
}

impl Script {
    fn substituted(&self, text: &str) -> Result<String, ReadError> {
        let mut result = String::new();
        for part in text.split_inclusive(|letter| !is_in_name(letter)) {
            let name = part.trim_end_matches(|letter| !is_in_name(letter));
            result += self.values.get(name).map_or(name, String::as_str);
            result += &part[name.len()..];
            if result.len() > LONGEST {
                return Err(ReadError::new(format_args!(
                    "its names stand for more than {LONGEST} letters"
                )));
            }
        }
        Ok(result.replace('\n', " "))
    }

    /// `names` are the group's, and perhaps those of its generators. Sage counts those from 0.
    fn set_free_group(&mut self, names: &[&str], arguments: &str, first: usize) {
        let (given, rank) = (names_in(arguments), arguments.trim().parse::<usize>());
        let generators: Vec<String> = match (names.get(1..).unwrap_or_default(), rank) {
            ([], Ok(rank)) => {
                (1..=rank.min(MOST_GENERATORS + 1)).map(|i| format!("f{i}")).collect()
            }
            ([], Err(_)) => given
                .into_iter()
                .filter(|name| name.starts_with(char::is_alphabetic))
                .map(String::from)
                .collect(),
            (own, _) => own.iter().map(|&name| name.into()).collect(),
        };
        let group = names.first().copied().unwrap_or_default();
        self.values.extend(
            generators.iter().zip(first..).map(|(own, i)| (format!("{group}.{i}"), own.clone())),
        );
        self.free = Some((group.into(), generators));
    }

    /// The relations, if `value` is a quotient of the free group.
    fn relations<'a>(&self, value: &'a str) -> Option<&'a str> {
        let (group, _) = self.free.as_ref()?;
        let after_group =
            |text: &'a str, sign: &str| text.trim().strip_prefix(group)?.trim().strip_prefix(sign);
        let of_magma =
            || value.strip_prefix("quo")?.strip_suffix('>')?.split_once('|').map(|own| own.1);
        let of_sympy = || after_group(arguments(value, &["FpGroup("])?, ",");
        after_group(value, "/")
            .or_else(|| arguments(value, &["quotient("]))
            .or_else(of_sympy)
            .or_else(of_magma)
    }

    fn presented(&self, relations: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
        let relations = self.substituted(relations)?;
        let listed = relations.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let generators = self.free.as_ref().map_or(String::new(), |own| own.1.join(","));
        named::group(
            &format!(
                "<{generators} | {}>",
                listed.unwrap_or(&relations).trim().trim_end_matches(',')
            ),
            options,
        )
    }

    /// The generators go by their names, in the legend and in `--subgroup`.
    fn generated(&self, arguments: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
        let names = names_in(arguments);
        let letters =
            names.iter().zip(0..).map(|(&name, index)| (name.into(), Generator::letter(index)));
        let in_letters = Self { values: letters.collect(), free: None };
        let subgroup =
            options.subgroup.as_ref().map(|words| in_letters.substituted(words)).transpose()?;
        let mut subject = named::cayley_graph(
            &self.substituted(arguments)?,
            &ReadOptions { subgroup, ..options.clone() },
        )?;
        let are_generators = names
            .iter()
            .all(|&name| self.values.get(name).is_some_and(|own| !own.starts_with('[')));
        let renamed = subject
            .colouring
            .as_ref()
            .filter(|own| are_generators && own.generators().len() == names.len())
            .and_then(|old| {
                let named = names
                    .iter()
                    .zip(old.generators())
                    .map(|(&name, own)| Generator::new(name.into(), own.is_directed));
                let kinds = subject.graph.edges().map(|edge| old.of(edge) as u16).collect();
                Colouring::new(&subject.graph, named.collect(), kinds)
            });
        if let Some(renamed) = renamed.filter(|_| subject.unlisted_group.is_none()) {
            subject.colouring = Some(renamed.unlettered());
        }
        Ok(subject)
    }
}

/// The first group that `text` makes.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Subject, ReadError> {
    let (mut script, mut statements) = (Script::default(), statements(text));
    while let Some(statement) = statements.next() {
        let (names, value) = assignment(statement);
        let names = names_in(names);
        let made = match (script.relations(value), arguments(value, &OF_PERMUTATIONS)) {
            (Some(relations), _) => Some(script.presented(relations, options)?),
            (_, Some(generators)) => Some(script.generated(generators, options)?),
            _ => None,
        };
        if let Some(mut subject) = made {
            subject.name = names.first().map(|&name| name.into());
            let later = statements.find(|own| !assignment(own).0.is_empty());
            subject.notes.extend(
                later.map(|own| format!("the first group is read, and not {}", quoted(own))),
            );
            return Ok(subject);
        }
        let generators = script.free.as_ref().map_or(Vec::new(), |own| own.1.clone());
        if let Some(arguments) = arguments(value, &FREE_GROUPS) {
            let has_zero = names.first().is_some_and(|group| text.contains(&format!("{group}.0")));
            script.set_free_group(&names, arguments, usize::from(!has_zero));
        } else if names.len() > 1
            && [".gens()", ".generators"].iter().any(|end| value.ends_with(end))
        {
            script.values.extend(names.iter().map(|&name| name.into()).zip(generators));
        } else if let [name] = names[..] {
            let value = script.substituted(value)?;
            // A word may be raised to a power.
            let is_word =
                script.free.is_some() && !value.starts_with('[') && !value.chars().all(is_in_name);
            script.values.insert(name.into(), if is_word { format!("({value})") } else { value });
            options.check_size(script.values.values().map(String::len).sum::<usize>() / 8, 0)?;
        } else if statement.contains(".append(")
            || statement.starts_with("Add")
            || statement.starts_with("for ")
        {
            return Err(ReadError::new(format_args!(
                "{} would have to be run; paste what it gives",
                quoted(statement)
            )));
        }
    }
    Err(ReadError::new("it makes no group, or only a free one, which is infinite"))
}
