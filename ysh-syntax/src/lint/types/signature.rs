//! What a func, a method or a proc accepts.

use super::Type;
use crate::ast::{ParamGroup, ParamList, TypeExpr};

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::lint) struct Signature {
    /// As it is written.
    pub text: String,
    pub words: Group,
    pub positional: Group,
    pub named: Group,
    pub block: Group,
    pub returns: Option<Type>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::lint) struct Group {
    pub params: Vec<Param>,
    pub has_rest: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::lint) struct Param {
    pub name: String,
    pub is_optional: bool,
    /// The types that a builtin insists on or an annotation names, or none if any will do.
    pub types: Vec<Type>,
}

impl Signature {
    /// The signature of a proc or a func in a script.
    pub fn declared(
        text: &str,
        params: &ParamList,
        is_proc: bool,
        returns: Option<&TypeExpr>,
    ) -> Self {
        let mut groups = params.groups().map(|group| Group::declared(&group));
        let mut next = || groups.next().unwrap_or_default();
        Self {
            text: text.split_whitespace().collect::<Vec<_>>().join(" "),
            words: if is_proc { next() } else { Group::default() },
            positional: next(),
            named: next(),
            block: next(),
            returns: returns.and_then(Type::annotated),
        }
    }

    /// Reads a builtin's `Str.split(sep: Str|Eggex; count: Int = -1) -> List[Str]`.
    pub(super) fn from_text(text: &str) -> Option<Self> {
        let (list, result) = text.split_once('(')?.1.rsplit_once(')')?;
        let mut groups = split(list, ';').map(Group::from_text);
        Some(Self {
            text: text.to_owned(),
            positional: groups.next().unwrap_or_default(),
            named: groups.next().unwrap_or_default(),
            returns: result.trim().strip_prefix("->").and_then(Type::from_text),
            ..Self::default()
        })
    }
}

impl Group {
    fn declared(group: &ParamGroup) -> Self {
        let plain = group.params().filter(|param| !param.is_rest());
        let params = plain.filter_map(|param| {
            let name = param.name()?.text().to_owned();
            let types = param.ty().and_then(|ty| Type::annotated(&ty)).into_iter().collect();
            Some(Param { name, is_optional: param.default().is_some(), types })
        });
        Self { params: params.collect(), has_rest: group.params().any(|param| param.is_rest()) }
    }

    fn from_text(text: &str) -> Self {
        let (rest, plain): (Vec<_>, Vec<_>) = split(text, ',')
            .map(str::trim)
            .filter(|param| !param.is_empty())
            .partition(|param| param.starts_with("..."));
        let params = plain.into_iter().map(|param| {
            let (head, default) =
                param.split_once('=').map_or((param, None), |(head, it)| (head, Some(it)));
            let (name, types) = head.split_once(':').unwrap_or((head, ""));
            let types: Option<_> = split(types, '|').map(Type::from_text).collect();
            Param {
                name: name.trim().to_owned(),
                is_optional: default.is_some(),
                types: types.unwrap_or_default(),
            }
        });
        Self { params: params.collect(), has_rest: !rest.is_empty() }
    }

    pub fn fewest(&self) -> usize {
        self.params.iter().rposition(|param| !param.is_optional).map_or(0, |last| last + 1)
    }

    pub fn most(&self) -> usize {
        if self.has_rest { usize::MAX } else { self.params.len() }
    }
}

/// Cuts `text` at each `separator` that is outside quotes and brackets.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut is_quoted) = (0, false);
    text.split(move |letter| {
        match letter {
            '\'' => is_quoted = !is_quoted,
            '[' | '{' if !is_quoted => depth += 1,
            ']' | '}' if !is_quoted => depth -= 1,
            _ => {}
        }
        letter == separator && depth == 0 && !is_quoted
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_builtin_signature() {
        let text = "List->f(a: Dict[Str, Int], b: Str|Eggex = ';', ...more; c = ',') -> List[Str]";
        let signature = Signature::from_text(text).unwrap();
        assert_eq!((signature.positional.fewest(), signature.positional.most()), (1, usize::MAX));
        assert_eq!(signature.positional.params[1].types.len(), 2);
        assert_eq!(signature.named.params.len(), 1);
        assert_eq!(signature.returns.unwrap().to_string(), "List[Str]");
    }
}
