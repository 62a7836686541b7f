//! What `declare` and its kin print about variables.

use ysh_value::{Str, Value};

use super::Request;
use crate::base::error::{Result, Unwind};
use crate::base::source::Span;
use crate::code::assign::Declarer;
use crate::eval::Interp;
use crate::eval::native::Tally;
use crate::eval::native::flags::Flags;
use crate::eval::variables::{Binding, is_name};

impl Interp {
    pub(super) fn list_variables(
        &mut self,
        request: &Request,
        flags: &Flags<'_>,
        names: &[Str],
        tally: &mut Tally<'_>,
    ) -> Result<()> {
        let mut out = Vec::new();
        if names.is_empty() {
            if self.language().is_bash() {
                return self.list_as_bash(request, flags);
            }
            let is_bare = flags.is_empty() && request.declarer.makes_locals();
            // As in Oils, `declare -a` alone shows the script's own arrays, in the form of `set`.
            let is_brief =
                request.as_assoc.is_some() && request.gives.is_empty() && !flags.has('p');
            for binding in self.visible_variables(b"", request.is_global) {
                match self.is_selected(request, &binding) {
                    true if is_brief && self.is_provided(binding.id) => {}
                    true if is_bare || is_brief => self.write_variable(&binding, &mut out),
                    true if self.language().is_posix() && !request.declarer.makes_locals() => {
                        self.write_portably(request.declarer, &binding, &mut out);
                    }
                    true => self.write_declaration(&binding, &mut out),
                    false => {}
                }
            }
            return self.print(&out);
        }
        let is_bash = self.language().is_bash();
        for name in names {
            match self.existing_variable(name, request.is_global && !is_bash) {
                Some(binding)
                    if (!is_bash || request.declarer == Declarer::Local)
                        && !self.is_selected(request, &binding) => {}
                Some(binding) => {
                    self.write_declaration(&binding, &mut out);
                    self.print(&std::mem::take(&mut out))?;
                }
                None => {
                    // This is an answer more than a fault, so it takes one line and shows no code.
                    let place = if is_bash { self.span } else { Span::default() };
                    let missing = Unwind::failure(format!("{name}: not found")).at(place);
                    tally.note(self, Err(missing))?;
                }
            }
        }
        Ok(())
    }

    fn list_as_bash(&mut self, request: &Request, flags: &Flags<'_>) -> Result<()> {
        let (declarer, mut out) = (request.declarer, Vec::new());
        let selects = flags.has('p') || request.as_assoc.is_some() || !request.gives.is_empty();
        let is_bare = !selects && declarer.makes_locals() && declarer != Declarer::Local;
        let is_portable = self.language().is_posix() && !declarer.makes_locals();
        if declarer == Declarer::Local && self.store.has_saved_options() {
            out.extend(b"local -\n");
        }
        for binding in self.visible_variables(b"", false) {
            if is_bare {
                self.write_variable(&binding, &mut out);
            } else if self.is_selected(request, &binding) {
                out.extend(self.bash_declaration(&binding, is_portable.then(|| declarer.name())));
            }
        }
        self.print(&out)?;
        if is_bare {
            self.list_definitions()?;
        }
        Ok(())
    }

    /// POSIX has no `declare`, so there the builtin that lists a variable also makes it again.
    fn write_portably(&mut self, declarer: Declarer, binding: &Binding, out: &mut Vec<u8>) {
        out.extend([declarer.name(), " "].concat().bytes());
        let start = out.len();
        self.write_variable(binding, out);
        if out.len() == start {
            out.extend([&self.name_of(binding)[..], b"\n"].concat());
        }
    }

    fn existing_variable(&mut self, name: &[u8], is_global: bool) -> Option<Binding> {
        if !is_name(name) {
            return None;
        }
        let var = self.var(name);
        let binding = if is_global { self.global_binding(var.id) } else { self.binding(var) };
        self.exists(&binding).then_some(binding)
    }

    /// Whether the variable is of the kind that the flags name, and has any of their attributes.
    fn is_selected(&mut self, request: &Request, binding: &Binding) -> bool {
        let has_kind = match request.as_assoc {
            Some(true) => matches!(self.value_of(binding), Value::BashAssoc(_)),
            Some(false) => matches!(self.value_of(binding), Value::BashArray(_)),
            None => true,
        };
        let wanted = if request.declarer == Declarer::Export {
            request.gives | request.takes
        } else {
            request.gives
        };
        has_kind
            && (wanted.is_empty() || self.attrs_of(binding).intersects(wanted))
            && (request.declarer != Declarer::Local || self.store.is_own_local(binding))
    }
}
