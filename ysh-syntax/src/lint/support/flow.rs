//! Where a command stands, and what becomes of its status.

use crate::lint::rules::prelude::*;

/// Whether the command after `command` starts by looking at `$?`.
pub fn next_reads_status(cx: &Checker<'_>, command: &SyntaxNode) -> bool {
    let next = std::iter::successors(command.next_sibling(), SyntaxNode::next_sibling)
        .find_map(Command::cast);
    next.is_some_and(|next| {
        let line =
            cx.source.slice(next.range()).split(|&byte| byte == b'\n').next().unwrap_or_default();
        line.windows(2).any(|pair| pair == b"$?" || pair == b"{?")
    })
}

pub fn is_loop(node: &SyntaxNode) -> bool {
    matches!(node.kind(), K::While | K::For | K::ForArith | K::Select)
}

pub fn is_in_loop(node: &SyntaxNode) -> bool {
    node.ancestors()
        .take_while(|it| !matches!(it.kind(), K::Function | K::Proc | K::Func))
        .any(|it| is_loop(&it))
}

/// The construct whose status is that of `node`, because `node` comes last in it.
fn status_holder(node: &SyntaxNode) -> Option<SyntaxNode> {
    let parent = node.parent()?;
    let is_last = || {
        std::iter::successors(node.next_sibling(), SyntaxNode::next_sibling)
            .find_map(Command::cast)
            .is_none()
    };
    let passes_on = match parent.kind() {
        K::CommandList | K::AndOr => is_last(),
        K::BraceGroup | K::Subshell | K::Redirected | K::Timed | K::Function => true,
        _ => false,
    };
    passes_on.then_some(parent)
}

/// Whether something branches on the command's status.
pub fn is_tested(command: &SyntaxNode) -> bool {
    std::iter::successors(Some(command.clone()), status_holder).take_while(|it| it.kind() != K::Function).any(|node| {
        let Some(parent) = node.parent() else { return false };
        let is_this = |condition| matches!(condition, Some(Condition::Commands(list)) if *list.syntax() == node);
        match parent.kind() {
            K::AndOr => node.next_sibling().is_some_and(|next| next.kind() != K::HereDoc),
            K::Pipeline => ast::Pipeline(parent).is_negated(),
            K::IfArm => is_this(ast::IfArm(parent).condition()),
            K::While => is_this(ast::While(parent).condition()),
            _ => false,
        }
    })
}

pub fn is_result_of_function(command: &SyntaxNode) -> bool {
    std::iter::successors(status_holder(command), status_holder)
        .any(|node| node.kind() == K::Function)
}

/// Whether faulty arithmetic at `node` stops the script. In `(( ))` it is only a false condition.
pub fn is_fatal_arithmetic(node: &SyntaxNode) -> bool {
    let mut holders = node.ancestors().map(|it| it.kind());
    holders
        .find(|it| matches!(it, K::ArithSub | K::ArithCommand | K::ForArith | K::BracedVar))
        .is_none_or(|it| matches!(it, K::ArithSub | K::BracedVar))
}
