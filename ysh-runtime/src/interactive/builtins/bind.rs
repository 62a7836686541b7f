//! `bind`: shows and changes key bindings and the editor's variables.

use bstr::ByteSlice;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::interactive::keys::inputrc::{apply_binding, read_inputrc};
use crate::interactive::keys::notation::{decode, encode};
use crate::interactive::keys::{key_bindings, target_keymap};
use crate::interactive::{Action, EditFunction, Keymap, KeymapName};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    r#"bind [-lpPsSvVX] [-m KEYMAP] [-f FILE] [-q FUNCTION] [-u FUNCTION] [-r KEYS] [-x KEYS:CODE] [BINDING...]
Binds keys with readline's notation: '"\C-t": FUNCTION', '"\C-t": "TEXT"' or 'set VARIABLE VALUE'.
With -x the key runs shell code, which may change READLINE_LINE and READLINE_POINT. -l lists the
functions, -p their keys, -s the macros, -v the variables and -X the code; -P, -S and -V do so in
prose. -q shows the keys of one function, -u unbinds them and -r unbinds some keys. -f reads a file,
and -m picks emacs, vi-insert or vi-command.

    bind r'"\C-o": undo'
    bind -q undo  # => undo can be invoked via "\C-o", "\C-x\C-u", "\C-_"."#,
    bind,
)];

fn bind(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("lpPsSvVXm:f:q:u:r:x:");
    let flags = FLAGS.parse(call.words())?;
    let Some(name) = flags.value('m') else { return apply(interp, &flags) };
    let unknown = || Unwind::failure(format!("{}: invalid keymap name", name.as_bstr()));
    let saved = key_bindings(interp).target.replace(KeymapName::named(name).ok_or_else(unknown)?);
    let result = apply(interp, &flags);
    key_bindings(interp).target = saved;
    result
}

fn apply(interp: &mut Interp, flags: &Flags<'_>) -> Result<i32> {
    let (name, prefix) = target_keymap(interp);
    let keymap = key_bindings(interp).keymap(name).clone();
    let mut out = listing(&keymap, flags);
    let mode = if interp.options.has(Opt::Vi) { "vi" } else { "emacs" };
    let mut variables = key_bindings(interp).variables.clone();
    let keymap_name = ["emacs", "vi-insert", "vi"][name as usize];
    variables.extend([("editing-mode", mode.into()), ("keymap", keymap_name.into())]);
    for (variable, value) in &variables {
        out.extend(flags.has('v').then(|| format!("set {variable} {value}").into_bytes()));
        out.extend(flags.has('V').then(|| format!("{variable} is set to `{value}'").into_bytes()));
    }
    let mut status = 0;
    if let Some(function) = flags.value('q').map(function_named).transpose()? {
        let keys = keys_of(&keymap, function);
        status = keys.is_empty().into();
        out.push(describe(function, &keys, "can be invoked via", "."));
    }
    interp.print(&out.iter().flat_map(|line| [&line[..], b"\n"]).collect::<Vec<_>>().concat())?;
    if let Some(path) = flags.value('f') {
        read_inputrc(interp, path)?;
    }
    let mut removed = flags
        .value('u')
        .map(function_named)
        .transpose()?
        .map_or_else(Vec::new, |it| keys_of(&keymap, it));
    removed.extend(flags.value('r').map(|keys| [prefix, &decode(keys)].concat()));
    for keys in removed {
        key_bindings(interp).keymap_mut(name).bind(keys, Action::Nothing);
    }
    if let Some(binding) = flags.value('x') {
        apply_binding(interp, binding, true)?;
    }
    // Start-up files name things that only readline has, and that must not stop them.
    for binding in flags.operands {
        if let Err(unwind) = apply_binding(interp, binding, false) {
            interp.warn(format!("bind: {}", unwind.error().map_or("", |error| &error.message)));
        }
    }
    Ok(status)
}

fn listing(keymap: &Keymap, flags: &Flags<'_>) -> Vec<Vec<u8>> {
    let mut lines = Vec::new();
    for function in EditFunction::all() {
        let (name, keys) = (function.name(), keys_of(keymap, function));
        lines.extend(flags.has('l').then(|| name.into()));
        lines.extend(flags.has('P').then(|| describe(function, &keys, "can be found on", "")));
        if flags.has('p') {
            lines.extend(keys.is_empty().then(|| format!("# {name} (not bound)").into_bytes()));
            lines.extend(
                keys.iter().map(|keys| [&encode(keys)[..], b": ", name.as_bytes()].concat()),
            );
        }
    }
    for (keys, action) in keymap.bindings() {
        let keys = encode(keys);
        match action {
            Action::Macro(text) if flags.has('s') => {
                lines.push([keys, encode(text)].join(&b": "[..]))
            }
            Action::Macro(text) if flags.has('S') => {
                lines.push(
                    [keys, encode(text)]
                        .map(|it| it[1..it.len() - 1].to_vec())
                        .join(&b" outputs "[..]),
                );
            }
            Action::Command(code) | Action::BashCommand(code) if flags.has('X') => {
                lines.push([keys, encode(code)].join(&b": "[..]))
            }
            _ => {}
        }
    }
    lines
}

fn function_named(name: &[u8]) -> Result<EditFunction> {
    EditFunction::named(name)
        .ok_or_else(|| Unwind::failure(format!("{}: unknown function name", name.as_bstr())))
}

fn keys_of(keymap: &Keymap, function: EditFunction) -> Vec<Vec<u8>> {
    let bindings = keymap.bindings().filter(|(_, action)| **action == Action::Function(function));
    bindings.map(|(keys, _)| keys.to_vec()).collect()
}

/// A sentence on a function's keys. Only `-q` ends the one for no keys with a full stop.
fn describe(function: EditFunction, keys: &[Vec<u8>], verb: &str, stop: &str) -> Vec<u8> {
    let list = bstr::join(", ", keys.iter().map(|keys| encode(keys)));
    match keys {
        [] => format!("{} is not bound to any keys{stop}", function.name()).into_bytes(),
        _ => [format!("{} {verb} ", function.name()).as_bytes(), &list, b"."].concat(),
    }
}
