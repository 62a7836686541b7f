//! The usual redirects of a program, made by the child that becomes it.
//!
//! If the shell made them, it would hold saved descriptors until it next ran. The program may run
//! first, and scripts that list `/proc/$$/fd` to close descriptors would find them.

use ysh_value::Str;

use super::fork::Placement;
use super::redirect::descriptor_number;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::Simple;
use crate::code::redirect::{Action, Redirect, Slot};
use crate::code::word::Field;
use crate::eval::Interp;
use crate::eval::native::Invocation;
use crate::host::{ChildRedirect, ErrorKind, Fd, STDERR, STDOUT};
use crate::state::descriptors::FIRST_UNNAMED;

impl Interp {
    /// Runs a command that names a program. `None` leaves it to the general path, which also reports
    /// whatever is wrong with it. Files may have been opened by then, which does no harm to repeat.
    pub(in crate::eval) fn run_redirected_in_child(
        &mut self,
        simple: &Simple,
        call: &Invocation<'_>,
    ) -> Option<Result<i32>> {
        let (name, written) = (&call.argv[0], &simple.redirects.as_ref()?.0);
        let has_other_meaning = call.typed.is_some()
            || self.is_pure()
            || self.is_on_trial()
            || self.hay.is_evaluating()
            || self.hay.is_node(name)
            || self.options.has(Opt::YshRewriteExtern);
        if has_other_meaning
            || simple.assignments.is_some()
            || self.options.has(Opt::XTrace)
            || self.options.has(Opt::Monitor)
            || !self.host.redirects_in_child()
        {
            return None;
        }
        let mut redirects = Vec::new();
        written.iter().try_for_each(|redirect| self.plan_redirect(redirect, &mut redirects))?;
        let path = self.locate_program(name)?;
        let mark = self.begin_foreground();
        let started =
            self.spawn_program(&path, call.argv, &[], &redirects, Placement::Foreground(mark));
        let status = self.wait_for_program(mark, call.argv);
        (started.is_ok() || status.is_err()).then_some(status)
    }

    fn plan_redirect(&mut self, redirect: &Redirect, plan: &mut Vec<ChildRedirect>) -> Option<()> {
        let to = match redirect.slot {
            Slot::Number(fd) if fd < FIRST_UNNAMED => fd,
            Slot::BothOutputs => STDOUT,
            _ => return None,
        };
        let step = match &redirect.action {
            Action::Open { path: words, mode, is_forced } => {
                // A glob would have to see the files that the redirects before it make.
                let is_settled = |field: &Field| {
                    field.only_reads()
                        && (plan.is_empty()
                            || matches!(field, Field::Constant(_) | Field::Single(_)))
                };
                if self.must_not_clobber(*mode, *is_forced) || !words.0.iter().all(is_settled) {
                    return None;
                }
                let path = self.redirect_target(words, redirect.span).ok()?;
                self.opens_at_once(&path).then(|| ChildRedirect::Open {
                    to,
                    path: path.to_vec(),
                    mode: *mode,
                })?
            }
            Action::Copy { source, .. } => match &*source.constants()? {
                [word] if word == "-" => ChildRedirect::Close(to),
                [word] => ChildRedirect::Copy { from: self.open_to_scripts(word)?, to },
                _ => return None,
            },
            Action::Text { .. } => return None,
        };
        plan.push(step);
        if matches!(redirect.slot, Slot::BothOutputs) {
            plan.push(ChildRedirect::Copy { from: STDOUT, to: STDERR });
        }
        Some(())
    }

    /// The shell can do nothing while its child waits to open a named pipe or a device. Names under
    /// `/dev` and `/proc` may also mean something else to the child.
    fn opens_at_once(&mut self, path: &Str) -> bool {
        if path.starts_with(b"/dev/") || path.starts_with(b"/proc/") {
            return path == "/dev/null";
        }
        self.host
            .stat(path)
            .map_or_else(|error| error.kind() == ErrorKind::NotFound, |it| it.is_file())
    }

    fn open_to_scripts(&mut self, word: &[u8]) -> Option<Fd> {
        descriptor_number(word)
            .filter(|&fd| fd < FIRST_UNNAMED && self.descriptors.refuse_private(fd).is_ok())
    }
}
