//! The elements of an XML text, by quick-xml, and the typed attributes that GraphML and GEXF declare.

use std::collections::HashSet;

use html_escape::decode_html_entities;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use toroidal_core::{Attribute, Subject};

use super::Parsed;
use crate::ReadError;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, untyped, weight};

pub(super) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    length: usize,
    /// The text so far of each element that is open.
    open: Vec<String>,
    options: &'a ReadOptions,
}

pub(super) enum Tag<'a> {
    Start(Element<'a>),
    /// The name of the element, and its own text, without that of the elements inside it.
    End(String, String),
}

pub(super) struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    pub(super) fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub(super) fn get(&self, key: &str) -> Result<Option<String>, ReadError> {
        let Some(found) = self.0.try_get_attribute(key).map_err(ReadError::new)? else {
            return Ok(None);
        };
        Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(ReadError::new)?.into()))
    }

    pub(super) fn require(&self, key: &str) -> Result<String, ReadError> {
        self.get(key)?.ok_or_else(|| ReadError::new(format_args!("a {} has no {key}", self.name())))
    }
}

impl<'a> Xml<'a> {
    /// Reads one graph by `parse`, and the tag `closing` if that follows.
    pub(super) fn read(
        text: &'a str,
        closing: &str,
        options: &'a ReadOptions,
        parse: fn(&mut Xml, &ReadOptions) -> Result<Option<Subject>, ReadError>,
    ) -> Parsed {
        let mut reader = Reader::from_str(text);
        reader.config_mut().allow_unmatched_ends = true;
        reader.config_mut().expand_empty_elements = true;
        let mut xml = Self { reader, length: text.len(), open: Vec::new(), options };
        let parsed = parse(&mut xml, options);
        let end = text.floor_char_boundary(xml.reader.buffer_position() as usize);
        let rest = text[end..].trim_start().strip_prefix(closing).filter(|_| parsed.is_ok());
        (parsed, rest.map_or(end, |rest| text.len() - rest.len()))
    }

    pub(super) fn next(&mut self) -> Result<Option<Tag<'a>>, ReadError> {
        let mut text = String::new();
        loop {
            let event = self.reader.read_event().map_err(|cause| match cause {
                quick_xml::Error::Syntax(_)
                    if self.reader.buffer_position() as usize >= self.length =>
                {
                    ReadError::new(format_args!("the file is cut short: {cause}"))
                }
                other => ReadError::new(other),
            })?;
            match event {
                Event::Start(element) => {
                    // The spaces between elements are of no use.
                    if let Some(outer) = self.open.last_mut().filter(|_| !text.trim().is_empty()) {
                        *outer += &text;
                    }
                    self.open.push(String::new());
                    self.options.check_depth(self.open.len())?;
                    return Ok(Some(Tag::Start(Element(element))));
                }
                Event::End(element) => {
                    let earlier = self.open.pop().unwrap_or_default();
                    let text = if earlier.is_empty() { text } else { earlier + text.trim_end() };
                    return Ok(Some(Tag::End(element.local_name().into_inner().into(), text)));
                }
                Event::Text(words) => text += &words.xml10_content(),
                Event::CData(words) => text += &words.xml10_content(),
                Event::GeneralRef(name) => {
                    let entity = format!("&{};", name.xml10_content());
                    text += &quick_xml::escape::unescape(&entity)
                        .unwrap_or(decode_html_entities(&entity));
                }
                Event::Eof if !self.open.is_empty() => {
                    return Err(ReadError::new("the file is cut short: an element is not closed"));
                }
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }
}

/// An attribute as a file declares it.
#[derive(Clone, Default)]
pub(super) struct Key {
    pub(super) name: String,
    pub(super) kind: Option<String>,
    pub(super) is_of_nodes: bool,
    pub(super) default: Option<String>,
}

impl Key {
    pub(super) fn value(&self, text: &str) -> Attribute {
        let word = text.trim();
        let typed = match self.kind.as_deref() {
            None => Some(untyped(text)),
            Some("int" | "integer" | "long") => word.parse().ok().map(Attribute::Integer),
            Some("float" | "double") => weight(word).map(Attribute::Number),
            Some("boolean") => {
                Some(Attribute::Boolean(["true", "1"].contains(&&*word.to_lowercase())))
            }
            Some(_) => None,
        };
        typed.unwrap_or_else(|| Attribute::Text(text.into()))
    }

    pub(super) fn is_weight(&self) -> bool {
        self.name.eq_ignore_ascii_case("weight") || self.name == "e_weight"
    }
}

/// Gives each node and edge the defaults of the keys for which it has no value.
pub(super) fn apply_defaults<'a>(keys: impl Iterator<Item = &'a Key>, graph: &mut Builder) {
    let (mut names, mut has_weight) = (HashSet::new(), false);
    for (key, default) in keys.filter_map(|key| Some((key, key.default.as_ref()?))) {
        if key.is_of_nodes && !default.is_empty() {
            if names.insert(&key.name) {
                graph.attributes.insert_default(0..graph.ids.len(), &key.name, key.value(default));
            }
        } else if let Some(weight) = weight(default).filter(|_| key.is_weight() && !has_weight) {
            graph.default_weight(weight);
            has_weight = true;
        }
    }
}
