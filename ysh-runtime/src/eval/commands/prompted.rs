//! What YSH does differently for commands typed at its prompt. Scripts never see any of it.

use bstr::ByteSlice;

use crate::base::diagnostic::Diagnostic;
use crate::base::error::Reach;
use crate::base::options::Opt;
use crate::base::source::Origin;
use crate::eval::Interp;

/// The name that messages give to typed commands.
pub const TYPED: &str = "interactive";

impl Interp {
    /// Whether the running code was typed at a prompt of YSH.
    pub(in crate::eval) fn is_typed_ysh(&self) -> bool {
        self.is_interactive_ysh() && matches!(self.source().origin, Origin::Label(TYPED))
    }

    pub(in crate::eval) fn is_interactive_ysh(&self) -> bool {
        self.options.has(Opt::Interactive) && self.language().is_ysh()
    }

    /// What replaces a command word at the prompt, where YSH has aliases too.
    pub(crate) fn alias_at_prompt(&self, name: &[u8]) -> Option<Vec<u8>> {
        let typed = || self.aliases.get(name).filter(|_| self.is_interactive_ysh());
        self.alias(name).or_else(|| typed().map(|text| text.to_vec()))
    }

    /// Makes one line of the report of a command that failed, if a typed command led to it. The
    /// person has just seen that command, and other errors keep their excerpt and their calls.
    pub(super) fn shorten_for_prompt(&self, reach: Reach, diagnostic: &mut Diagnostic) {
        let Some(place) = diagnostic.place.as_ref().filter(|_| self.is_interactive_ysh()) else {
            return;
        };
        let outermost = diagnostic.calls.last().map_or(place, |call| &call.place);
        if !matches!(reach, Reach::ErrExit | Reach::Command)
            || outermost.name != format!("[ {TYPED} ]").as_bytes()
        {
            return;
        }
        let culprit = place.text[place.range.clone()].as_bstr();
        if reach == Reach::ErrExit && !culprit.is_empty() {
            diagnostic.message = format!("{culprit}: {}", diagnostic.message);
        }
        if place.is_file {
            diagnostic.message += &format!(" ({}:{})", place.name.as_bstr(), place.line);
        }
        (diagnostic.place, diagnostic.calls) = (None, Vec::new());
    }
}
