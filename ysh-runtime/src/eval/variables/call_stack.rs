//! The variables that describe where the shell is: `FUNCNAME`, `BASH_SOURCE`, `_this_dir` and so on.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use crate::base::options::Opt;
use crate::base::source::Source;
use crate::eval::Interp;
use crate::eval::vm::{CallInfo, CallKind};

/// The calls that bash would count, the innermost first, and whether the main program is a file.
fn calls(interp: &Interp) -> (Vec<CallInfo>, bool) {
    let outermost = interp.calls().next().map(|call| call.site.source);
    let has_script = outermost.as_ref().unwrap_or(interp.source()).file().is_some();
    let is_command = |call: &CallInfo| !matches!(call.kind, CallKind::Eval | CallKind::Func);
    (interp.calls().rev().filter(is_command).collect(), has_script)
}

fn array(items: impl Iterator<Item = Str>) -> Value {
    Value::BashArray(items.collect())
}

pub(super) fn function_names(interp: &mut Interp) -> Value {
    let (calls, has_script) = calls(interp);
    if (has_script || interp.language().is_bash())
        && calls.iter().all(|call| call.kind == CallKind::Source)
    {
        return array(std::iter::empty());
    }
    let main = has_script.then(|| "main".into());
    let names = calls.into_iter().map(|call| match call.kind {
        CallKind::Source | CallKind::Use => "source".into(),
        _ => call.name,
    });
    array(names.chain(main))
}

pub(super) fn sources(interp: &mut Interp) -> Value {
    let (calls, has_script) = calls(interp);
    let is_c_flag = interp.language().is_bash() && interp.exec.source_letter == Some(b'c');
    let unnamed = if is_c_flag { "environment" } else { "main" };
    let file = |source: &Source| source.file().cloned().unwrap_or_else(|| unnamed.into());
    let all = std::iter::once(interp.source()).chain(calls.iter().map(|call| &call.site.source));
    array(all.take(calls.len() + usize::from(has_script)).map(|source| file(source)))
}

pub(super) fn line_numbers(interp: &mut Interp) -> Value {
    let (calls, has_script) = calls(interp);
    let lines = calls.iter().map(|call| call.site.shell_line()).chain(has_script.then_some(0));
    array(lines.map(|line| Str::from_int(line.into())))
}

/// The arguments of each active call, the innermost first. As in bash, functions count only with
/// `extdebug`.
fn arguments(interp: &Interp) -> Vec<&[Str]> {
    let all = interp.positional.of_all_calls();
    let bounds = [0].into_iter().chain(interp.store.argument_starts()).chain([all.len()]);
    let bounds = Vec::from_iter(bounds);
    let mut calls: Vec<_> =
        bounds.windows(2).map(|it| all.get(it[0]..it[1]).unwrap_or_default()).collect();
    if !interp.options.has(Opt::ExtDebug) {
        calls.truncate(1);
    }
    // The call that turned the option on stands in for the script.
    let (first, count) = (usize::from(interp.is_compat(44)), interp.vars.undebugged_calls);
    calls.drain(first..first + count.min(calls.len() - 1));
    calls.reverse();
    calls
}

pub(super) fn argc(interp: &mut Interp) -> Value {
    array(arguments(interp).iter().map(|words| Str::from_int(words.len() as i64)))
}

pub(super) fn argv(interp: &mut Interp) -> Value {
    array(arguments(interp).iter().flat_map(|words| words.iter().rev().cloned()))
}

pub(super) fn this_dir(interp: &mut Interp) -> Value {
    let Some(path) = interp.source().file() else { return Value::Unset };
    let origin = interp.vars.script_origins.get(path).map_or(&b""[..], |folder| folder);
    let mut parts: Vec<&[u8]> = Vec::new();
    let folder = path.rsplit_once_str("/").map_or(&b""[..], |(folder, _)| folder);
    for part in origin.split_str("/").chain(folder.split_str("/")) {
        match part {
            b"" | b"." => {}
            b".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    let root = if path.starts_with(b"///") { &b"///"[..] } else { b"/" };
    [root, &parts.join(&b'/')].concat().into()
}

impl Interp {
    /// Notes that the script at `path` is about to run, so that `_this_dir` outlasts a `cd`.
    pub(in crate::eval) fn note_script(&mut self, path: &Str) {
        if !path.starts_with(b"/") {
            let known = self.env_setting("PWD").filter(|folder| folder.starts_with(b"/"));
            let folder = known.or_else(|| self.host.cwd().ok().map(Str::from));
            self.vars.script_origins.insert(path.clone(), folder.unwrap_or_default());
        }
    }
}
