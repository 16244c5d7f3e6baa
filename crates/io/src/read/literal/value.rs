//! What an expression is made of.

use std::borrow::Cow;

use toroidal_core::Attribute;

use crate::read::builder::untyped;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    /// A list that was made into an array or a matrix.
    Array,
}

#[derive(Clone)]
pub(super) enum Value<'a> {
    /// A number or a name.
    Word(Cow<'a, str>),
    /// What stood in quotes.
    Text(Cow<'a, str>),
    List(Bracket, Vec<Value<'a>>),
    /// A function that makes a graph, with its arguments.
    Call(&'a str, Vec<Value<'a>>),
    /// `key: value` or `key = value`.
    Entry(Box<[Value<'a>; 2]>),
    /// `a <-> b`, or with `true` for its direction, `a -> b`.
    Edge(Box<[Value<'a>; 2]>, bool),
}

impl<'a> Value<'a> {
    pub(super) fn items(&self) -> Option<&[Value<'a>]> {
        if let Self::List(_, items) = self { Some(items) } else { None }
    }

    pub(super) fn scalar(&self) -> Option<&str> {
        if let Self::Word(text) | Self::Text(text) = self { Some(text) } else { None }
    }

    /// The items, if none has parts.
    pub(super) fn flat(&self) -> Option<&[Value<'a>]> {
        self.items().filter(|items| items.iter().all(|item| item.scalar().is_some()))
    }

    pub(super) fn number(&self) -> Option<f64> {
        let Self::Word(word) = self else { return None };
        let fraction = || {
            word.split_once('/')
                .and_then(|(a, b)| Some(a.parse::<f64>().ok()? / b.parse::<f64>().ok()?))
        };
        match &**word {
            "True" | "true" | "TRUE" => Some(1.0),
            "False" | "false" | "FALSE" => Some(0.0),
            _ => word.parse().ok().or_else(fraction).filter(|number| number.is_finite()),
        }
    }

    /// A whole number from 0, which NumPy may print as `2.`.
    pub(super) fn index(&self) -> Option<usize> {
        let is_numeral = self.scalar()?.starts_with(|first: char| first.is_ascii_digit());
        self.number().filter(|x| is_numeral && x.fract() == 0.0 && *x < 1e15).map(|x| x as usize)
    }

    /// A tuple is a label too, as in networkx's grids.
    pub(super) fn label(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Word(word)
                if word.contains('.')
                    && let Some(index) = self.index() =>
            {
                Some(index.to_string().into())
            }
            Self::Word(text) | Self::Text(text) => Some(Cow::from(&**text)),
            Self::List(_, items) => {
                let parts: Option<Vec<_>> = items.iter().map(Self::label).collect();
                Some(format!("({})", parts?.join(", ")).into())
            }
            _ => None,
        }
    }

    pub(super) fn attribute(&self) -> Option<Attribute> {
        match self {
            Self::Word(word) if ["None", "null", "nil"].contains(&&**word) => None,
            Self::Word(word) => {
                Some(word.to_lowercase().parse().map_or_else(|_| untyped(word), Attribute::Boolean))
            }
            _ => self.label().map(|text| Attribute::Text(text.into())),
        }
    }

    /// The keys and values, if it is a dictionary. Julia, Ruby and Mathematica write theirs with arrows.
    pub(super) fn entries(&self) -> Option<Vec<&[Value<'a>; 2]>> {
        let entry = |item| match item {
            &Self::Entry(ref pair) | &Self::Edge(ref pair, true) => Some(&**pair),
            _ => None,
        };
        self.items()?.iter().map(entry).collect()
    }

    /// The value under the first of `keys` that it has.
    pub(super) fn get(&self, keys: &[&str]) -> Option<&Value<'a>> {
        let under = |key: &&str| {
            self.items()?.iter().find_map(|item| match item {
                Self::Entry(pair)
                    if pair[0].scalar().is_some_and(|own| own.eq_ignore_ascii_case(key)) =>
                {
                    Some(&pair[1])
                }
                _ => None,
            })
        };
        keys.iter().find_map(under)
    }

    /// The weight that the third part of an edge gives: a number, or attributes with one.
    pub(super) fn weight(&self) -> Option<f64> {
        let value = self.get(&["weight", "value"]).unwrap_or(self);
        value.number().or_else(|| value.scalar()?.parse().ok())
    }
}
