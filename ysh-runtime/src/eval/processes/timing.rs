//! The `time` keyword.

use std::time::Duration;

use crate::base::error::{Result, Unwind};
use crate::code::Chunk;
use crate::eval::Interp;

const DEFAULT_FORMAT: &str = "\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS";
const POSIX_FORMAT: &str = "real %2R\nuser %2U\nsys %2S";

/// The real, user and system time.
type Times = [Duration; 3];

impl Interp {
    pub(super) fn run_timed(&mut self, body: &Chunk, is_posix: bool) -> Result<i32> {
        let before = self.times_so_far()?;
        let result = self.run_chunk(body);
        let after = self.times_so_far()?;
        let format = match is_posix {
            true => POSIX_FORMAT.into(),
            false => self.env_setting("TIMEFORMAT").unwrap_or_else(|| DEFAULT_FORMAT.into()),
        };
        match format_times(&format, [0, 1, 2].map(|at| after[at].saturating_sub(before[at]))) {
            Some(_) if format.is_empty() => {}
            Some(report) => self.notify(report),
            None => self.warn("TIMEFORMAT: expected R, U, S, P or % after %"),
        }
        result.map(|_| self.status)
    }

    fn times_so_far(&mut self) -> Result<Times> {
        let real = self.host.monotonic().map_err(|error| Unwind::host("time", &error))?;
        let cpu = self.host.cpu_times().unwrap_or_default();
        Ok([real, cpu.user + cpu.children_user, cpu.system + cpu.children_system])
    }
}

fn format_times(mut format: &[u8], [real, user, system]: Times) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    while let Some(&byte) = format.split_off_first() {
        if byte != b'%' || format.is_empty() {
            out.push(byte);
            continue;
        }
        let mut take = |wanted: fn(&u8) -> bool| {
            format.first().copied().filter(wanted).inspect(|_| format = &format[1..])
        };
        let digits = take(u8::is_ascii_digit).map_or(3, |digit| u32::from(digit - b'0').min(3));
        let show = if take(|&byte| byte == b'l').is_some() { clock_time } else { seconds };
        let text = match take(|_| true)? {
            b'%' => "%".to_owned(),
            b'R' => show(real, digits),
            b'U' => show(user, digits),
            b'S' => show(system, digits),
            b'P' => format!(
                "{:.2}",
                100.0 * (user + system).as_secs_f64() / real.as_secs_f64().max(1e-9)
            ),
            _ => return None,
        };
        out.extend_from_slice(text.as_bytes());
    }
    out.push(b'\n');
    Some(out)
}

fn seconds(time: Duration, digits: u32) -> String {
    let (whole, fraction) = (time.as_secs(), time.subsec_millis() / 10_u32.pow(3 - digits));
    if digits == 0 { whole.to_string() } else { format!("{whole}.{fraction:00$}", digits as usize) }
}

/// A time such as `1m2.345s`, with up to three digits after the point.
pub(crate) fn clock_time(time: Duration, digits: u32) -> String {
    let minutes = time.as_secs() / 60;
    format!("{minutes}m{}s", seconds(time - Duration::from_secs(minutes * 60), digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_take_a_precision_and_a_long_form() {
        let times = [62_345, 20_000, 11_172].map(Duration::from_millis);
        let shown = |format: &str| format_times(format.as_bytes(), times).map(String::from_utf8);
        assert_eq!(
            shown("%R %0R %1lR %9U %P%%"),
            Some(Ok("62.345 62 1m2.3s 20.000 50.00%\n".into()))
        );
        assert_eq!(shown("%x"), None);
    }
}
