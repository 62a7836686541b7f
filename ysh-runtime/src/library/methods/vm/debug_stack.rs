//! The chain of calls as values, for scripts that print their own stack traces.

use std::io::Write;

use bstr::ByteSlice;
use ysh_value::{List, OpaqueType, Trace, Tracer, Value};

use crate::base::diagnostic::Excerpt;
use crate::base::error::Result;
use crate::base::source::{Location, Span};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::eval::vm::{CallInfo, CallKind};

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "vm.getDebugStack() -> List[DebugFrame]
The active calls of procs, funcs, shell functions, eval, source and use, the outermost first. In the
ERR trap they are those of the command that failed.

    proc depth { echo $[len(vm.getDebugStack())] }
    proc main { depth }
    main  # => 2",
        |interp, _| {
            let calls = interp.calls().take(interp.traps.calls_before_err_trap());
            Ok(calls.map(|call| Value::opaque(DebugFrame::of(call))).collect::<List>().into())
        },
    ),
    Func::new(
        "DebugFrame.toString() -> Str
Three lines about a call: its file and line number, the line itself, and a mark under the call.

    proc where { echo $[vm.getDebugStack()[0].toString().lines()[2].trim()] }
    where  # => ^~~~~",
        to_string,
    ),
];

/// The place of a call.
struct DebugFrame(Location);

impl DebugFrame {
    /// A command is marked by its name, and a call in an expression by its opening bracket. Evaluated
    /// text is marked where it starts, and a module's proc by its own name.
    fn of(CallInfo { kind, name, mut site, .. }: CallInfo) -> Self {
        let first = site.source.slice(site.span);
        let rest = site.source.text.bytes().get(site.span.end as usize..).unwrap_or_default();
        let second = site.span.end + (rest.len() - rest.trim_ascii_start().len()) as u32;
        let (start, len) = match kind {
            CallKind::Eval if first == b"eval" => (second, 1),
            CallKind::Eval | CallKind::Func => (site.span.start, 1),
            CallKind::Proc if *first != *name && rest.trim_ascii_start().starts_with(&name) => {
                (second, name.len() as u32)
            }
            _ => return Self(site),
        };
        site.span = Span { start, end: start + len };
        Self(site)
    }
}

fn to_string(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let frame = args.get::<&Value>(0)?.downcast_ref();
    let DebugFrame(site) = frame.ok_or_else(|| args.wrong_type(0, "a DebugFrame"))?;
    let place = Excerpt::of(site);
    let tail = "~".repeat(place.text[place.range.clone()].chars().count().saturating_sub(1));
    let mut text = place.name.clone();
    let _ = write!(text, ":{}\n    ", place.line);
    text.extend_from_slice(&place.text);
    let _ = writeln!(text, "\n    {}^{tail}", place.margin());
    Ok(text.into())
}

impl Trace for DebugFrame {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for DebugFrame {
    fn type_name(&self) -> &'static str {
        "DebugFrame"
    }
}
