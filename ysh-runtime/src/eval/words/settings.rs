//! The variables that steer expansion: `IFS` and the locale.

use std::rc::Rc;

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use super::Ifs;
use crate::base::error::Result;
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::state::store::{ModuleId, VarId};

#[derive(Default)]
pub(super) struct Settings {
    ifs_cell: Option<(ModuleId, VarId)>,
    /// The separators last used. Scripts often go back and forth between two values.
    recent_ifs: [Option<(Option<Str>, Rc<Ifs>)>; 2],
    /// `LC_ALL`, `LC_CTYPE` and `LANG`.
    locale_cells: Option<[VarId; 3]>,
    /// The locale last seen, and whether it is UTF-8.
    locale: Option<(Str, bool)>,
}

impl Interp {
    /// The field separators in force.
    pub(crate) fn ifs(&mut self) -> Result<Rc<Ifs>> {
        let module = self.module();
        let id = match self.expand.settings.ifs_cell {
            Some((known, id)) if known == module => id,
            _ => {
                self.expand.settings.ifs_cell.insert((module, self.store.intern(module, b"IFS"))).1
            }
        };
        let text = match self.get_var(id.into())? {
            Value::Str(text) => Some(text),
            Value::BashArray(array) => array.borrow().get(0).cloned(),
            _ => None,
        };
        let recent = &mut self.expand.settings.recent_ifs;
        if let Some((_, ifs)) = recent.iter().flatten().find(|(known, _)| *known == text)
            && self.shortcuts.has(Shortcut::SettingsCache)
        {
            return Ok(ifs.clone());
        }
        let ifs = Rc::new(Ifs::new(text.as_deref().unwrap_or(Ifs::DEFAULT)));
        recent[1] = recent[0].replace((text, ifs.clone()));
        Ok(ifs)
    }

    /// Whether a character is a UTF-8 sequence. With no locale set, it is a byte only in bash.
    #[inline]
    pub(crate) fn is_utf8(&mut self) -> bool {
        let is_bash = self.language().is_bash();
        let (settings, store) = (&mut self.expand.settings, &mut self.store);
        let cells = settings.locale_cells.get_or_insert_with(|| {
            [&b"LC_ALL"[..], b"LC_CTYPE", b"LANG"].map(|name| store.intern(ModuleId::MAIN, name))
        });
        let mut names = cells.iter().filter_map(|&id| store.value(id).as_str());
        let Some(name) = names.find(|name| !name.is_empty()) else { return !is_bash };
        match &settings.locale {
            Some((known, is_utf8))
                if known.ptr_eq(name) && self.shortcuts.has(Shortcut::SettingsCache) =>
            {
                *is_utf8
            }
            _ => settings.locale.insert((name.clone(), names_utf8(name))).1,
        }
    }

    /// Whether `\u00e9` gives UTF-8. In another locale bash leaves it as an escape.
    #[inline]
    pub(crate) fn encodes_escapes(&self) -> bool {
        !self.language().is_bash()
            || self.locale_of(b"LC_CTYPE").is_some_and(|name| names_utf8(name))
    }

    fn locale_of(&self, category: &[u8]) -> Option<&Str> {
        let value = |name| self.store.value(self.store.find(ModuleId::MAIN, name)?).as_str();
        [b"LC_ALL", category, b"LANG"].into_iter().filter_map(value).find(|name| !name.is_empty())
    }

    /// What bash sorts `text` by, if its locale has an order other than that of bytes.
    pub(in crate::eval) fn collation_key(&mut self, text: &[u8]) -> Option<Vec<u8>> {
        if !self.language().is_bash() {
            return None;
        }
        let locale = self.locale_of(b"LC_COLLATE")?.clone();
        if matches!(&*locale, b"C" | b"POSIX" | [b'C', b'.', ..]) {
            return None;
        }
        self.host.collation_key(&locale, text).ok()
    }
}

fn names_utf8(locale: &[u8]) -> bool {
    match locale.split_once_str(".") {
        Some((_, encoding)) => encoding.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(b"utf")),
        None => !matches!(locale, b"C" | b"POSIX"),
    }
}
