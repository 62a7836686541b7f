//! `ctx`: a stack of dicts that the commands inside a block fill in.

use ysh_value::{Dict, Value};

use super::{no_more, only_value, unknown_action};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::eval::native::{Builtin, Invocation};
use crate::library::methods::append_under;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "ctx push (dict) { BLOCK } | ctx set (KEY=value...) | ctx emit KEY (item)
`push` makes the dict the context while the block runs, in whatever procs it calls. `set` sets
entries of the innermost context, and `emit` adds an item to the list under KEY there.

    var job = {}
    ctx push (job) {
      ctx set (name='build')
      ctx emit steps ('make')
    }
    json write (job, space=0)  # => {\"name\":\"build\",\"steps\":[\"make\"]}",
    ctx,
)
.typed()];

/// The dicts of the `ctx push` commands that are running.
#[derive(Default)]
struct Contexts(Vec<Dict>);

fn ctx(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = call.words().get(1..).unwrap_or_default();
    match call.words().first().map(|action| action.as_bytes()) {
        Some(b"push") => no_more(words).and_then(|()| push(interp, call))?,
        Some(b"set") => {
            no_more(words)?;
            if !call.positional().is_empty() {
                return Err(Unwind::type_error("ctx set takes only named arguments"));
            }
            let context = innermost(interp)?;
            for (key, value) in call.typed.iter().flat_map(|typed| &typed.named) {
                context.insert(key, value.clone());
            }
        }
        Some(b"emit") => {
            let (key, rest) =
                words.split_first().ok_or_else(|| Unwind::usage("emit expects a key"))?;
            no_more(rest)?;
            append_under(innermost(interp)?, key, only_value(call, &[])?)?;
        }
        other => return unknown_action(other, &["push", "set", "emit"]),
    }
    Ok(0)
}

fn push(interp: &mut Interp, call: &Invocation<'_>) -> Result<()> {
    let (context, block) = match (call.positional(), call.block()?) {
        ([context, block], None) => (context, Some(Block::expect(block)?)),
        (_, block) => (only_value(call, &[])?, block),
    };
    let Value::Dict(context) = context else {
        return Err(Unwind::type_error(format!(
            "ctx push expects a Dict, got {}",
            context.type_name()
        )));
    };
    let block = block.ok_or_else(|| Unwind::type_error("ctx push expects a block"))?;
    interp.state_of::<Contexts>().0.push(context.clone());
    let result = interp.run_block(block);
    interp.state_of::<Contexts>().0.pop();
    result
}

fn innermost(interp: &mut Interp) -> Result<&Dict> {
    let missing = || {
        Unwind::type_error("there is no context").with_hint("use it inside ctx push (dict) { ... }")
    };
    interp.state_of::<Contexts>().0.last().ok_or_else(missing)
}
