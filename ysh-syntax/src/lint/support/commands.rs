//! Commands as the parts of pipelines and lists.

use crate::lint::rules::prelude::*;

/// Programs that nearly every system has, and whose names are seldom meant as text.
const COMMON_PROGRAMS: &str = "\
    awk basename cat chmod chown cp curl cut date df diff dirname du echo egrep env expr find \
    grep gzip head hostname id kill ln ls mkdir mktemp mv ps pwd readlink rm rmdir sed sleep \
    sort stat tail tar tee touch tr uname uniq wc wget whoami xargs";

/// One command of a pipeline.
pub struct Stage<'a> {
    pub command: Command,
    pub call: Option<&'a Call>,
}

/// The redirects of one command, of which there is at least one.
pub struct Redirects<'a> {
    pub node: SyntaxNode,
    /// The command, if it is a simple one.
    pub call: Option<&'a Call>,
    pub list: Vec<Redirect>,
}

impl Stage<'_> {
    pub fn name(&self) -> &str {
        self.call.map_or("", Call::program)
    }
}

impl<'a> Checker<'a> {
    pub fn call_of(&self, command: &Command) -> Option<&'a Call> {
        let Command::Simple(simple) = command else { return None };
        self.model.call_at(simple.range().start())
    }

    /// The commands of a pipeline, or the one command that is not a pipeline.
    pub fn stages(&self, command: &Command) -> Vec<Stage<'a>> {
        let stage = |command| Stage { call: self.call_of(&command), command };
        match command {
            Command::Pipeline(pipeline) => pipeline.commands().map(stage).collect(),
            _ => vec![stage(command.clone())],
        }
    }

    /// The stages of a substitution that holds one command or pipeline.
    pub fn substituted(&self, piece: &Piece) -> Option<Vec<Stage<'a>>> {
        Some(self.stages(&only(piece.commands()?.commands())?))
    }
}

pub fn is_common_program(name: &str) -> bool {
    is_among(name, COMMON_PROGRAMS)
}

pub fn is_grep(name: &str) -> bool {
    matches!(name, "grep" | "egrep" | "fgrep" | "zgrep")
}

/// The pattern that a `grep` is given.
pub fn grep_pattern(call: &Call) -> Option<&CallArg> {
    let given = call.value_of("-e");
    given.or_else(|| {
        call.operands(&["-A", "-B", "-C", "-m"]).first().filter(|_| !call.has_flag('f'))
    })
}

/// The descriptors that a redirect replaces. One that the shell picks is left out.
pub fn descriptors(redirect: &Redirect) -> Vec<i32> {
    match (redirect.descriptor(), redirect.op()) {
        (Some(Descriptor::Number(number)), _) => vec![number],
        (Some(Descriptor::Variable(_)), _) | (_, None) => Vec::new(),
        (_, Some(RedirectOp::WriteBoth | RedirectOp::AppendBoth)) => vec![1, 2],
        (_, Some(op)) => vec![i32::from(op.text().starts_with('>'))],
    }
}

pub fn redirects_of(command: &Command) -> impl Iterator<Item = Redirect> + use<> {
    let node = command.element().into_node();
    node.into_iter().flat_map(|it| it.children()).filter_map(Redirect::cast)
}

/// The command before `node` in its list.
pub fn previous_command(node: &SyntaxNode) -> Option<Command> {
    std::iter::successors(node.prev_sibling(), SyntaxNode::prev_sibling).find_map(Command::cast)
}

/// The command after `node` in its list.
pub fn next_command(node: &SyntaxNode) -> Option<Command> {
    std::iter::successors(node.next_sibling(), SyntaxNode::next_sibling).find_map(Command::cast)
}

pub fn parent_kind(node: &SyntaxNode) -> Option<K> {
    node.parent().map(|parent| parent.kind())
}

/// The command whose status `$?` gives at `node`, where the text makes that plain.
pub fn status_source(node: &SyntaxNode) -> Option<Command> {
    for outer in node.ancestors() {
        let parent = outer.parent()?;
        match parent.kind() {
            K::CommandList | K::AndOr => {
                if let Some(previous) = previous_command(&outer) {
                    return Some(previous);
                }
            }
            K::IfArm if IfArm(parent.clone()).body().is_some_and(|it| *it.syntax() == outer) => {
                let Condition::Commands(test) = IfArm(parent).condition()? else { return None };
                return test.commands().last();
            }
            K::If if outer.prev_sibling().is_some() => {
                let Condition::Commands(test) = IfArm::cast(outer.prev_sibling()?)?.condition()?
                else {
                    return None;
                };
                return test.commands().last();
            }
            K::Function | K::While | K::For | K::ForArith | K::CaseArm => return None,
            _ => {}
        }
    }
    None
}
