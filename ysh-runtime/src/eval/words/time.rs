//! Formats times as `strftime` does.

use bstr::ByteSlice;
use jiff::Timestamp;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::TimeZone;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;

/// The zone last used, and the value of `TZ` that named it.
pub(super) type KnownZone = Option<(Option<Str>, TimeZone)>;

/// Drops the modifiers `E` and `O`, and turns conversions that only jiff has into text.
fn as_in_c(mut format: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    while let Some((before, after)) = format.split_once_str("%") {
        let (flags, rest) =
            after.split_at(after.find_not_byteset(b"-_^#0123456789").unwrap_or(after.len()));
        let rest = match rest {
            [b'E' | b'O', letter, ..] if letter.is_ascii_alphabetic() => &rest[1..],
            _ => rest,
        };
        let (letter, rest) = rest.split_at(rest.len().min(1));
        let mark =
            if matches!(letter, [b'f' | b'N' | b'q' | b'Q' | b'.' | b':']) { "%%" } else { "%" };
        out.extend([before, mark.as_bytes(), flags, letter].concat());
        format = rest;
    }
    out.extend_from_slice(format);
    out
}

/// A zone such as `CET-1CEST,M3.5.0,M10.5.0/3`, with what is missing filled in as the C library does.
fn posix_zone(text: &str) -> Option<TimeZone> {
    let with_default_rule = format!("{},M3.2.0,M11.1.0", text.trim_end_matches(','));
    let name = text.split(|letter: char| !letter.is_ascii_alphabetic()).next()?;
    [text, &with_default_rule, &format!("{name}0")].iter().find_map(|it| TimeZone::posix(it).ok())
}

impl Interp {
    /// Formats `seconds` since 1970 in the zone that `TZ` names in the environment.
    pub(crate) fn format_time(&mut self, format: &[u8], seconds: i64) -> Result<Vec<u8>> {
        let instant = Timestamp::from_second(seconds)
            .map_err(|_| Unwind::failure(format!("the time {seconds} is out of range")))?;
        let zoned = instant.to_zoned_datetime(self.time_zone());
        let config = Config::new().custom(PosixCustom::new()).lenient(true);
        let mut out = Vec::new();
        for chunk in as_in_c(format).utf8_chunks() {
            let text = BrokenDownTime::from(&zoned).to_string_with_config(&config, chunk.valid());
            out.extend(text.map_err(|error| Unwind::failure(error.to_string()))?.into_bytes());
            out.extend_from_slice(chunk.invalid());
        }
        Ok(out)
    }

    /// Whole seconds since 1970.
    pub(crate) fn seconds_now(&mut self) -> Result<i64> {
        Ok(self.host.now().map_err(|error| Unwind::host("can't read the clock", &error))?.seconds)
    }

    /// The zone that `TZ` names in the environment, or else the system's.
    pub(crate) fn time_zone(&mut self) -> TimeZone {
        if self.is_pure() || self.gives_up_trial() {
            return TimeZone::UTC;
        }
        let name = if self.options.has(Opt::EnvObj) && self.options.has(Opt::NoExported) {
            self.env_object().props().get("TZ").and_then(|name| name.as_str().cloned())
        } else {
            let environment = self.exported_environment();
            environment.iter().find_map(|entry| entry.strip_prefix(b"TZ=")).map(Str::from)
        };
        if let Some((known, zone)) = &self.expand.zone
            && *known == name
            && self.shortcuts.has(Shortcut::SettingsCache)
        {
            return zone.clone();
        }
        let bare = name.as_deref().map(|name| name.strip_prefix(b":").unwrap_or(name));
        let from_file =
            self.host.time_zone(bare).ok().and_then(|it| TimeZone::tzif("local", &it).ok());
        let zone = from_file.or_else(|| posix_zone(bare?.to_str().ok()?));
        self.expand.zone.insert((name, zone.unwrap_or(TimeZone::UTC))).1.clone()
    }
}
