//! Listings of what is defined.

use ysh_value::Str;

use super::Target;
use crate::eval::Interp;
use crate::eval::callable::Closure;

impl Interp {
    /// Every proc, invokable object and shell function with its doc comment, in order of name.
    pub(crate) fn invokables(&self) -> Vec<(Str, Option<Str>)> {
        let locals = self.visible_locals().into_iter().map(|(id, local)| (id, local.get()));
        let globals = self.store.ids(self.module()).map(|id| (id, self.store.value(id).clone()));
        let procs = locals.chain(globals).filter_map(|(id, value)| {
            Target::of_value(&value)?;
            let doc_comment =
                Closure::proc(&value).and_then(|it| it.definition.doc_comment.clone());
            Some((self.store.name(id).clone(), doc_comment))
        });
        let functions = self
            .shell_functions()
            .into_iter()
            .map(|it| (it.definition.name.clone(), it.doc_comment()));
        let mut all: Vec<_> = procs.chain(functions).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup_by(|a, b| a.0 == b.0);
        all
    }
}
