//! The elements of an XML text, by quick-xml, and the typed attributes that GraphML and GEXF declare.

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
    depth: usize,
    options: &'a ReadOptions,
}

pub(super) enum Tag<'a> {
    Start(Element<'a>),
    /// The name of the element, and the text since the last tag.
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
        let mut xml = Self { reader, length: text.len(), depth: 0, options };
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
                    self.depth += 1;
                    self.options.check_depth(self.depth)?;
                    return Ok(Some(Tag::Start(Element(element))));
                }
                Event::End(element) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(Some(Tag::End(element.local_name().into_inner().into(), text)));
                }
                Event::Text(words) => text += &words.xml10_content(),
                Event::CData(words) => text += &words.xml10_content(),
                Event::GeneralRef(name) => {
                    let entity = format!("&{};", name.xml10_content());
                    text += &quick_xml::escape::unescape(&entity)
                        .unwrap_or(decode_html_entities(&entity));
                }
                Event::Eof if self.depth > 0 => {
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
pub(super) fn apply_defaults<'a>(
    keys: impl Iterator<Item = &'a Key>,
    graph: &mut Builder,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    let mut stored = 0usize;
    for (key, default) in keys.filter_map(|key| Some((key, key.default.as_ref()?))) {
        if key.is_of_nodes && !default.is_empty() {
            let size = 1 + (key.name.len() + default.len()) / 32;
            stored = stored.saturating_add(size.saturating_mul(graph.ids.len()));
            options.check_size(stored, 0)?;
            for v in 0..graph.ids.len() {
                if graph.attributes.get(toroidal_core::Vertex::new(v), &key.name).is_none() {
                    graph.set_attribute(v, &key.name, key.value(default));
                }
            }
        } else if let Some(weight) = weight(default).filter(|_| key.is_weight()) {
            graph.default_weight(weight);
        }
    }
    Ok(())
}
