//! The methods of `io` that capture output and read the clock.

pub(crate) mod evaluate;
pub(crate) mod files;
pub(crate) mod parse_time;

use ysh_value::{Dict, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Bindings, Run};
use crate::eval::native::{Args, Func};
use crate::eval::processes::Captured;
use evaluate::block_at;

/// The code of the error that `captureStdout` raises.
const CAPTURE_STATUS: i32 = 4;

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "io.captureStdout(block: Command) -> Str
Runs a block in a subshell and returns its output, without NUL bytes and final newlines, as $( )
does. If the block fails, that is an error with code 4, and _error.status is the block's status.

    echo \"[$[io.captureStdout(^(echo hi))]]\"  # => [hi]",
        capture_stdout,
    ),
    Func::new(
        "io.captureAll(block: Command) -> Dict
Runs a block in a subshell and returns its stdout, its stderr and its status. No byte is removed,
and a block that fails is not an error.

    var result = io.captureAll(^(printf out; printf err >&2; exit 3))
    echo $[result.stdout] $[result.stderr] $[result.status]  # => out err 3",
        |interp, args| {
            let Captured { stdout, stderr, status } = capture(interp, args, true)?;
            let entries =
                [("stdout", stdout.into()), ("stderr", stderr.into()), ("status", status.into())];
            Ok(Dict::from_iter(entries).into())
        },
    ),
    Func::new(
        "io.time() -> Float
The seconds since the start of 1970, in UTC.

    echo $[io.time() > 1_700_000_000]  # => true",
        |interp, _| {
            let now =
                interp.host.now().map_err(|it| Unwind::host("io.time()", &it).into_raised())?;
            Ok((now.seconds as f64 + f64::from(now.nanoseconds) / 1e9).into())
        },
    ),
    Func::new(
        "io.strftime(format: Str, seconds: Int|Float) -> Str
Formats a time, given in seconds since 1970, with the conversions of C's strftime. It uses the zone
that ENV.TZ names, or else the system's.

    setglobal ENV.TZ = 'UTC'
    echo $[io.strftime('%Y-%m-%d %H:%M', 86400 + 90)]  # => 1970-01-02 00:01",
        strftime,
    ),
];

fn capture(interp: &mut Interp, args: &Args<'_>, with_stderr: bool) -> Result<Captured> {
    let block = block_at(args, 1)?;
    let mut run =
        |interp: &mut Interp| interp.eval_block(block, Run::InNewFrame, &Bindings::default());
    interp.capture(with_stderr, &mut run).map_err(Unwind::into_raised)
}

fn capture_stdout(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let Captured { mut stdout, status, .. } = capture(interp, args, false)?;
    if status != 0 {
        let message = format!("captureStdout(): command failed with status {status}");
        return Err(Unwind::type_error(message)
            .with_status(CAPTURE_STATUS)
            .with_properties(Dict::from_iter([("status", status.into())])));
    }
    stdout.retain(|&byte| byte != 0);
    while stdout.pop_if(|byte| *byte == b'\n').is_some() {}
    Ok(stdout.into())
}

fn strftime(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let seconds = match args.get::<&Value>(2)? {
        Value::Int(seconds) => *seconds,
        Value::Float(seconds) if seconds.is_finite() => seconds.floor() as i64,
        _ => return Err(args.wrong_type(2, "a finite Int or Float")),
    };
    let text = interp.format_time(args.get::<&Str>(1)?, seconds).map_err(Unwind::into_raised)?;
    Ok(text.into())
}
