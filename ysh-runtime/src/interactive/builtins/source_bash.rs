//! `source-bash`: runs set-up that was written for bash.

use crate::base::error::{Result, Unwind};
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::interactive::guest::{Definitions, visit};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "source-bash FILE [ARG...] | source-bash -c CODE [ARG...]
Runs bash code, and keeps the variables that it exports and the folder that it ends in. The ARGs are
$1, $2 and so on. The functions that it defines become commands, and what they export is kept too.
Its other variables and its options stay with bash, for the next source-bash. In an interactive
shell its aliases, completions, key bindings, PS1 and PROMPT_COMMAND take effect.

    source-bash -c 'stage() { export STAGE=$1; }'
    stage test; echo $[ENV.STAGE]  # => test",
    source_bash,
)];

fn source_bash(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("c");
    let flags = FLAGS.parse(call.words())?;
    let [first, arguments @ ..] = flags.operands else {
        return Err(Unwind::usage("expected a file, or -c and code"));
    };
    let text = (!flags.has('c')).then(|| interp.load_script(first)).transpose()?;
    visit(interp, Definitions::Shared, |bash| {
        bash.with_positional(arguments, |bash| match &text {
            Some(text) => bash.source_text(first, text).map(|status| bash.status = status),
            None => bash.run_text(Origin::Label("source-bash -c"), first),
        })
    })
}
