//! Completion by scripts written for bash: those that `source-bash` ran, and bash-completion's.

use bstr::ByteSlice;
use ysh_syntax::ParseOptions;
use ysh_value::Str;

use super::context::Context;
use super::generate::Generated;
use super::{Registry, programmed};
use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::variables::provided::WORD_BREAKS;
use crate::interactive::guest::{self, Definitions};

const USUAL_FOLDERS: &str = "/usr/local/share:/usr/share:/opt/homebrew/share";
const MAIN_SCRIPT: &[u8] = b"/bash-completion/bash_completion";

/// The specifications of bash-completion, once the guest has loaded it. They are kept apart from
/// the guest's own, so that loading them replaces none.
#[derive(Default)]
struct Installed(Option<Registry>);

/// What the specifications that `source-bash` left offer for the word at `point`.
pub(super) fn ask_sourced(
    interp: &mut Interp,
    line: &[u8],
    point: usize,
) -> Result<Option<Generated>> {
    if guest::existing(interp).is_none_or(|bash| bash.state_of::<Registry>().specs.is_empty()) {
        return Ok(None);
    }
    let mut found = None;
    guest::visit(interp, Definitions::Private, |bash| ask(bash, line, point).map(|it| found = it))?;
    Ok(found)
}

/// What bash-completion offers, if it is installed and the user has not loaded it already.
pub(super) fn ask_installed(
    interp: &mut Interp,
    line: &[u8],
    point: usize,
) -> Result<Option<Generated>> {
    let has_loaded_itself = |shell: &mut Interp| {
        shell.shell_function(b"_init_completion").is_some()
            && shell.state_of::<Installed>().0.is_none()
    };
    if has_loaded_itself(interp) || guest::existing(interp).is_some_and(has_loaded_itself) {
        return Ok(None);
    }
    let Some(script) = main_script(interp) else { return Ok(None) };
    let mut found = None;
    guest::visit(interp, Definitions::Private, |bash| {
        let installed = bash.state_of::<Installed>().0.take();
        let is_loaded = installed.is_some();
        let own = std::mem::replace(bash.state_of::<Registry>(), installed.unwrap_or_default());
        let loading = if is_loaded { Ok(()) } else { bash.source_file(&script) };
        let is_whole = loading.is_ok();
        let result = loading.and_then(|()| ask(bash, line, point));
        let installed = std::mem::replace(bash.state_of::<Registry>(), own);
        // After Ctrl-C in the middle of loading, the next Tab starts again.
        bash.state_of::<Installed>().0 = is_whole.then_some(installed);
        result.map(|it| found = it)
    })?;
    Ok(found)
}

fn ask(bash: &mut Interp, line: &[u8], point: usize) -> Result<Option<Generated>> {
    let context = Context::new(line, point, WORD_BREAKS.as_bytes(), ParseOptions::OSH);
    programmed(bash, &context, line)
}

fn main_script(interp: &mut Interp) -> Option<Str> {
    let chosen = interp.env_setting("XDG_DATA_DIRS").unwrap_or_default();
    let folders = chosen.split_str(":").chain(USUAL_FOLDERS.as_bytes().split_str(":"));
    let mut paths = folders.filter(|it| it.starts_with(b"/")).map(|it| [it, MAIN_SCRIPT].concat());
    paths.find(|path| interp.host.stat(path).is_ok()).map(Str::from)
}
