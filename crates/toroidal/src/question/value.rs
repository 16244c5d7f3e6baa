//! The value of a setting as a user wrote it, and the ways to read it.

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use toroidal_core::Setting;

use crate::Error;

#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub(crate) setting: Setting,
    /// `None` if the setting was only switched on.
    text: Option<&'a OsStr>,
}

impl<'a> Value<'a> {
    pub(crate) fn new(setting: Setting, text: Option<&'a OsStr>) -> Self {
        Self { setting, text }
    }

    /// The same, with this `text` if it has none.
    pub(crate) fn or(self, text: &'a str) -> Self {
        Self { text: self.text.or(Some(text.as_ref())), ..self }
    }

    pub(crate) fn invalid(self, cause: impl Display) -> Error {
        let (text, setting) = (self.text.unwrap_or_default().display(), self.setting);
        Error::usage(setting, format_args!("invalid value '{text}' for '{setting}': {cause}"))
    }

    /// For a setting that is only switched on.
    pub(crate) fn switch(self) -> Result<bool, Error> {
        self.text.map_or(Ok(true), |_| Err(self.invalid("it takes no value")))
    }

    pub(crate) fn path(self) -> Result<PathBuf, Error> {
        self.given().map(PathBuf::from)
    }

    pub(crate) fn text(self) -> Result<&'a str, Error> {
        self.given()?.to_str().ok_or_else(|| self.invalid("it is no Unicode"))
    }

    fn given(self) -> Result<&'a OsStr, Error> {
        let setting = self.setting;
        self.text.ok_or_else(|| Error::usage(setting, format_args!("'{setting}' needs a value")))
    }

    /// What `read` makes of its text. Failing that, the user is told what was `expected`.
    pub(crate) fn read<T>(
        self,
        expected: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Error> {
        read(self.text()?).ok_or_else(|| self.invalid(format_args!("expected {expected}")))
    }

    pub(crate) fn whole_number<T: FromStr>(self) -> Result<T, Error> {
        self.read("a whole number, 0 or more and not too large", |text| text.parse().ok())
    }

    pub(crate) fn number(self) -> Result<f64, Error> {
        self.read("a number", |text| text.parse().ok())
    }

    pub(crate) fn choice<T: Copy>(self, names: &[(&'static str, T)]) -> Result<T, Error> {
        let word = self.text()?;
        let found = names.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
        found.ok_or_else(|| {
            let names = Vec::from_iter(names.iter().map(|&(name, _)| name)).join(", ");
            self.invalid(format_args!("the possible values are {names}"))
        })
    }

    /// What `read` makes of each of its parts, which have commas between them.
    pub(crate) fn list<T>(self, read: impl Fn(Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        self.text()?
            .split(',')
            .map(|part| read(Self::new(self.setting, Some(part.as_ref()))))
            .collect()
    }
}
