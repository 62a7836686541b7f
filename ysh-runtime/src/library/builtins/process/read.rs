//! `read`

use std::time::Duration;

use ysh_value::{BashArray, Str, Value};

use super::number;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::callable::Place;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::host::{ErrorKind, Fd, STDIN, TerminalMode};
use crate::state::input::{End, Until};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "read [-0ers] [-a ARRAY] [-d DELIM] [-n N | -N N] [-p PROMPT] [-i TEXT] [-t SECONDS] [-u FD] [NAME...] | read (--all | --raw-line [--with-eol] | --num-bytes N) [(&place)]
Reads a line and splits it at IFS into the variables, of which the last gets the rest. With no name
REPLY gets the whole line, and with -a an array gets the fields. It fails at the end of the input.
A backslash quotes the next character, unless -r is given. -d ends the line at another character,
and -0 at a NUL byte. -n stops after N characters, and -N reads exactly N without splitting them.
-t gives up after a time, with status 142; -t 0 only asks whether there is input. -u reads another
descriptor. On a terminal -p shows a prompt, -s hides what is typed, and -e opens the line editor,
with the TEXT of -i in it.

The long flags read bytes just as they are, into the place or else into _reply: all of them, one
line (with its newline if --with-eol is given), or up to N.

    echo 'red green blue' | read -r first rest
    echo $rest  # => green blue
    seq 3 | read --raw-line (&line)
    echo $line  # => 1",
    read,
)
.typed()];

/// 128 + `SIGALRM`, as in bash.
const TIMED_OUT: i32 = 142;

fn read(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec =
        Spec::new("0ersa:d:i:n:N:p:t:u:").long(&["all", "raw-line", "with-eol", "num-bytes:"]);
    const FLAGS_OF_BASH: Spec = Spec::new("ersa:d:i:n:N:p:t:u:");
    // The usual way to loop over lines, which need not pay for the other flags.
    let is_bash = interp.language().is_bash();
    if !is_bash && matches!(call.words(), [flag] if flag == "--raw-line") {
        return read_bytes(interp, call, STDIN, Until::NEWLINE, false);
    }
    let flags = if is_bash { &FLAGS_OF_BASH } else { &FLAGS }.parse(call.words())?;
    let fd = input_descriptor(interp, &flags)?;
    if flags.has("all") || flags.has("raw-line") || flags.has("num-bytes") {
        flags.at_most(0)?;
        let until = Until {
            delimiter: flags.has("raw-line").then(|| delimiter(&flags)),
            most_bytes: flags.number("num-bytes")?.unwrap_or(usize::MAX),
            ..Until::END
        };
        return read_bytes(interp, call, fd, until, flags.has("with-eol"));
    }
    if call.typed.is_some() {
        return Err(Unwind::usage("a place needs --all, --raw-line or --num-bytes"));
    }
    let deadline = match timeout(interp, &flags)? {
        Some(Duration::ZERO) => {
            return Ok(i32::from(!interp.descriptors.input_mut().is_ready(&mut *interp.host, fd)));
        }
        Some(time) => {
            interp.host.monotonic().map_err(|error| Unwind::host("-t", &error))?.checked_add(time)
        }
        None => None,
    };
    let exact_count = count(interp, &flags, 'N')?;
    let request = Request {
        fd,
        delimiter: exact_count.is_none().then(|| delimiter(&flags)),
        characters: exact_count.or(count(interp, &flags, 'n')?),
        is_raw: flags.has('r') || flags.has('0'),
        deadline,
    };
    interp.with_bytes(|interp, text| {
        let mut escaped = Vec::new();
        let end = match request.edit(interp, &flags, text, &mut escaped)? {
            Some(end) => end,
            None => with_terminal(interp, &flags, &request, text, |interp, text| {
                request.read(interp, text, &mut escaped)
            })?,
        };
        assign(interp, &flags, text, &escaped)?;
        Ok(match end {
            End::Delimiter | End::Count => 0,
            End::Input => 1,
            End::Timeout => TIMED_OUT,
        })
    })
}

fn count(interp: &Interp, flags: &Flags<'_>, flag: char) -> Result<Option<usize>> {
    flags.number(flag).map_err(|fault| {
        let word = Str::from(flags.value(flag).unwrap_or_default());
        fault.worded(format!("{word}: invalid number")).with_status(refusal_status(interp))
    })
}

fn refusal_status(interp: &Interp) -> i32 {
    if interp.language().is_bash() { 1 } else { 2 }
}

/// The descriptor of `-u`.
pub(super) fn input_descriptor(interp: &mut Interp, flags: &Flags<'_>) -> Result<Fd> {
    let Some(word) = flags.value('u') else { return Ok(STDIN) };
    let fd = number(word).filter(|&fd: &Fd| fd >= 0);
    let fd = fd.ok_or_else(|| {
        Unwind::failure("-u: expected the number of a descriptor")
            .worded(format!("{}: invalid file descriptor specification", Str::from(word)))
    })?;
    if interp.language().is_bash()
        && let Err(error) = interp.host.fstat(fd)
    {
        return Err(Unwind::failure(format!("{fd}: invalid file descriptor: {error}")));
    }
    interp.descriptors.refuse_private(fd).map_err(|error| Unwind::host(fd, &error))?;
    Ok(fd)
}

/// The byte of `-d`, where an empty word means NUL.
pub(super) fn delimiter(flags: &Flags<'_>) -> u8 {
    match flags.value('d') {
        _ if flags.has('0') => 0,
        Some(word) => word.first().copied().unwrap_or(0),
        None => b'\n',
    }
}

fn timeout(interp: &mut Interp, flags: &Flags<'_>) -> Result<Option<Duration>> {
    let duration =
        |word: &[u8]| number(word).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    match flags.value('t') {
        Some(word) => duration(word).map(Some).ok_or_else(|| {
            Unwind::usage("-t: expected a number of seconds")
                .worded(format!("{}: invalid timeout specification", Str::from(word)))
                .with_status(refusal_status(interp))
        }),
        None => Ok(interp
            .env_setting("TMOUT")
            .and_then(|word| duration(&word))
            .filter(|time| !time.is_zero())),
    }
}

fn read_bytes(
    interp: &mut Interp,
    call: &Invocation<'_>,
    fd: Fd,
    until: Until,
    keeps_delimiter: bool,
) -> Result<i32> {
    call.check_typed(1, &[])?;
    let place = call.positional().first().map(Place::expect).transpose()?;
    let (text, is_at_end) = interp.with_bytes(|interp, bytes| {
        let end = interp.read_until(fd, until, bytes)?;
        bytes.extend(until.delimiter.filter(|_| end == End::Delimiter && keeps_delimiter));
        Result::Ok((Str::from_bytes(bytes), end == End::Input && bytes.is_empty()))
    })?;
    match place {
        Some(place) => interp.set_place(place, text.into())?,
        None => interp.set_named(b"_reply", text.into())?,
    }
    Ok(i32::from(until.delimiter.is_some() && is_at_end))
}

/// Runs `body` with the prompt shown and the modes set, if the input is a terminal.
fn with_terminal(
    interp: &mut Interp,
    flags: &Flags<'_>,
    request: &Request,
    text: &mut Vec<u8>,
    body: impl FnOnce(&mut Interp, &mut Vec<u8>) -> Result<End>,
) -> Result<End> {
    let by_key = request.characters.is_some() || request.delimiter != Some(b'\n');
    let mode = TerminalMode { silent: flags.has('s'), by_key };
    let changes_mode = mode != TerminalMode::default();
    if !(changes_mode || flags.has('p') || flags.has('e')) || !interp.is_terminal_input(request.fd)
    {
        return body(interp, text);
    }
    let has_changed = changes_mode && interp.host.push_terminal_mode(request.fd, mode).is_ok();
    text.extend_from_slice(flags.value('i').filter(|_| flags.has('e')).unwrap_or_default());
    interp.notify([flags.value('p').unwrap_or_default(), text].concat());
    let result = body(interp, text);
    if has_changed {
        let _ = interp.host.pop_terminal_mode(true);
    }
    result
}

/// What `read -e` uses in place of the host's editor. It answers as that does, unless it must exit.
#[derive(Default)]
pub(crate) struct OwnEditor(pub(crate) Option<std::rc::Rc<Edit>>);

type Edit = dyn Fn(&mut Interp, &[u8], &[u8]) -> Result<crate::host::Result<Option<Vec<u8>>>>;

struct Request {
    fd: Fd,
    delimiter: Option<u8>,
    characters: Option<usize>,
    is_raw: bool,
    deadline: Option<Duration>,
}

impl Request {
    /// Does the same as `read` in the line editor, if `-e` asks for it and it can serve.
    #[inline]
    fn edit(
        &self,
        interp: &mut Interp,
        flags: &Flags<'_>,
        text: &mut Vec<u8>,
        escaped: &mut Vec<usize>,
    ) -> Result<Option<End>> {
        if !flags.has('e') || self.fd != STDIN || "0dnNst".chars().any(|flag| flags.has(flag)) {
            return Ok(None);
        }
        let [prompt, start] = ['p', 'i'].map(|flag| flags.value(flag).unwrap_or_default());
        let edited = match interp.state_of::<OwnEditor>().0.clone() {
            Some(edit) if !interp.is_pure() && !interp.gives_up_trial() => {
                edit(interp, prompt, start)?
            }
            _ => interp.host.edit_line(prompt, start, interp.options.has(Opt::Vi)),
        };
        let line = match edited {
            Ok(Some(line)) => line,
            Ok(None) => return Ok(Some(End::Input)),
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                return interp.run_pending_traps().map(|()| Some(End::Input));
            }
            Err(_) => return Ok(None),
        };
        let mut bytes = line.into_iter();
        while let Some(byte) = bytes.next() {
            if byte == b'\\' && !self.is_raw {
                escaped.push(text.len());
                text.extend(bytes.next());
            } else {
                text.push(byte);
            }
        }
        Ok(Some(End::Delimiter))
    }

    /// Appends the line without its backslashes, and to `escaped` the offsets of what they quoted.
    fn read(
        &self,
        interp: &mut Interp,
        text: &mut Vec<u8>,
        escaped: &mut Vec<usize>,
    ) -> Result<End> {
        let counts_utf8 = self.characters.is_some() && interp.is_utf8();
        let mut scan = Scan { left: self.characters.unwrap_or(usize::MAX), ..Scan::default() };
        loop {
            let start = text.len();
            let most_bytes = scan.left.saturating_add(scan.owed);
            let until = Until {
                delimiter: self.delimiter,
                most_bytes,
                deadline: self.deadline,
                is_greedy: false,
            };
            let end = interp.read_until(self.fd, until, text)?;
            let special = if self.is_raw { 0 } else { b'\\' };
            if self.characters.is_none()
                && !scan.is_escaping
                && memchr::memchr2(special, 0, &text[start..]).is_none()
            {
                return Ok(end);
            }
            let is_quoted_delimiter = {
                let mut add = |scan: &mut Scan, byte, text: &mut Vec<u8>| match byte {
                    0 => scan.is_escaping = false,
                    b'\n' if scan.is_escaping => scan.is_escaping = false,
                    b'\\' if !self.is_raw && !scan.is_escaping => scan.is_escaping = true,
                    _ => {
                        escaped.extend(std::mem::take(&mut scan.is_escaping).then_some(text.len()));
                        scan.count(byte, counts_utf8);
                        text.push(byte);
                    }
                };
                text.split_off(start).into_iter().for_each(|byte| add(&mut scan, byte, text));
                let quoted = self.delimiter.filter(|_| end == End::Delimiter && scan.is_escaping);
                quoted.map(|byte| add(&mut scan, byte, text)).is_some()
            };
            if !is_quoted_delimiter && (end != End::Count || scan.left + scan.owed == 0) {
                return Ok(end);
            }
        }
    }
}

#[derive(Default)]
struct Scan {
    /// The characters that are still wanted.
    left: usize,
    /// The bytes that the last character still lacks.
    owed: usize,
    /// The last byte was a backslash that quotes the next.
    is_escaping: bool,
}

impl Scan {
    fn count(&mut self, byte: u8, is_utf8: bool) {
        match if is_utf8 { byte.leading_ones() as usize } else { 0 } {
            1 if self.owed > 0 => self.owed -= 1,
            length => {
                self.left = self.left.saturating_sub(1);
                self.owed = if (2..=4).contains(&length) { length - 1 } else { 0 };
            }
        }
    }
}

fn assign(interp: &mut Interp, flags: &Flags<'_>, line: &[u8], escaped: &[usize]) -> Result<()> {
    let ifs = interp.ifs()?;
    let mut fields = ifs.split(line, escaped);
    let text = |range| Str::from_bytes(&line[range]);
    let is_whole = flags.has('N') || (flags.has('0') && flags.operands.len() == 1);
    if let Some(name) = flags.value('a') {
        let array: BashArray = if is_whole {
            [text(0..line.len())].into_iter().collect()
        } else {
            fields.map(text).collect()
        };
        return set_array(interp, name, array);
    }
    let Some((last, others)) = flags.operands.split_last() else {
        return interp.set_named(b"REPLY", text(0..line.len()).into());
    };
    if is_whole {
        let mut value = text(0..line.len());
        return flags
            .operands
            .iter()
            .try_for_each(|name| interp.set_named(name, std::mem::take(&mut value).into()));
    }
    for name in others {
        interp.set_named(name, fields.next().map(text).unwrap_or_default().into())?;
    }
    interp.set_named(last, text(fields.rest()).into())
}

/// Replaces an indexed array.
pub(super) fn set_array(interp: &mut Interp, name: &[u8], array: BashArray) -> Result<()> {
    if !crate::eval::variables::is_name(name) {
        return Err(crate::eval::variables::not_a_name(name));
    }
    let var = interp.var(name);
    if interp.is_assoc(var)? {
        return Err(Unwind::failure(format!("{}: not an indexed array", Str::from(name))));
    }
    interp.set_var(var, Value::BashArray(array))
}
