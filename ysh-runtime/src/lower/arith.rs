//! Lowers shell arithmetic and subscripts.

use ysh_syntax::ast::{self, ArithOp, ArithUnaryOp, WordPart};
use ysh_syntax::{SyntaxKind, TextRange, TextSize};

use super::Lower;
use crate::base::integers::constant;
use crate::code::arith::{Arith, Assign, Expr, Name, Node, Piece, Place, Template};
use crate::code::word::Word;

/// The state of lowering one arithmetic text.
struct Builder<'a, 'b> {
    lower: &'a mut Lower<'b>,
    /// Where each hole starts, in order.
    starts: Vec<TextSize>,
    operands: Vec<(usize, bool)>,
    assigns: bool,
}

impl Lower<'_> {
    pub(crate) fn arith(&mut self, text: &ast::ArithText) -> Arith {
        let parts = text.word_parts();
        let (mut starts, mut holes) = (Vec::new(), Vec::<Word>::new());
        for part in parts.iter().filter(|part| is_hole(part)) {
            starts.push(part.range().start());
            holes.push(self.quoted_word([part.clone()]));
        }
        let mut builder = Builder { lower: self, starts, operands: Vec::new(), assigns: false };
        let expr = builder.expr(text, parts);
        Arith { holes: holes.into(), expr, assigns: builder.assigns, span: text.range().into() }
    }
}

fn is_hole(part: &WordPart) -> bool {
    !matches!(part, WordPart::Literal(_) | WordPart::Escaped(_) | WordPart::SingleQuoted(_))
}

fn invalid(message: impl Into<String>, range: TextRange) -> Node {
    Node::Invalid(Box::new((message.into(), range.into())))
}

impl Builder<'_, '_> {
    fn expr(&mut self, text: &ast::ArithText, parts: Vec<WordPart>) -> Expr {
        let is_subscript =
            text.syntax().parent().is_some_and(|it| it.kind() == SyntaxKind::Subscript);
        let outer = std::mem::take(&mut self.operands);
        let tree = match text.expr() {
            None if is_subscript && text.range().is_empty() => Some(Node::NoSubscript),
            Some(expr) => Some(self.node(Some(expr))),
            None if text.is_blank() => Some(Node::Number(0)),
            None => {
                self.assigns |= !is_subscript;
                None
            }
        };
        let operands = std::mem::replace(&mut self.operands, outer).into();
        Expr { template: self.template(parts, is_subscript), tree, operands }
    }

    fn template(&self, parts: impl IntoIterator<Item = WordPart>, unquotes: bool) -> Template {
        let mut pieces = Vec::new();
        for part in parts {
            if let Ok(hole) = self.starts.binary_search(&part.range().start()) {
                pieces.push(Piece::Hole(hole));
                continue;
            }
            let unquoted = unquotes.then(|| part.constant(self.lower.text)).flatten();
            let text = unquoted.as_deref().unwrap_or(self.lower.text.slice(part.range()));
            match pieces.last_mut() {
                Some(Piece::Text(last)) => last.push_bytes(text),
                _ => pieces.push(Piece::Text(text.into())),
            }
        }
        pieces.into()
    }

    fn node(&mut self, arith: Option<ast::Arith>) -> Node {
        use ast::Arith as A;
        let Some(arith) = arith else { return Node::Number(0) };
        let range = arith.range();
        match &arith {
            A::Number(number) => match constant(number.text().as_bytes()) {
                Ok(value) => Node::Number(value),
                Err(reason) => invalid(format!("invalid integer constant: {reason}"), range),
            },
            A::Var(name) => Node::Var(self.lower.var(name.text().as_bytes())),
            A::Word(word)
                if self.lower.surroundings.is_bash
                    && word.parts().any(|part| matches!(part, WordPart::SingleQuoted(_))) =>
            {
                invalid("arithmetic allows no single quotes", range)
            }
            A::Word(word) => match self.spelling(word) {
                None => invalid("arithmetic allows no backslashes", range),
                Some(template) => match *template {
                    [Piece::Hole(hole)] => Node::Hole(hole),
                    _ => Node::Spelt(template),
                },
            },
            A::Index(_) => match self.place(Some(arith.clone())) {
                Some(place) => Node::Element(Box::new(place)),
                None => invalid("only a variable can have a subscript", range),
            },
            A::Paren(paren) => self.node(paren.inner()),
            A::Unary(unary) => self.unary(unary),
            A::Binary(binary) => self.binary(binary),
            A::Assign(assign) => {
                let value = self.node(assign.value());
                self.assignment(assign.target(), assign.op(), value, false, range)
            }
            A::Ternary(it) => Node::Choice(Box::new(
                [it.condition(), it.then(), it.otherwise()].map(|it| self.node(it)),
            )),
        }
    }

    /// The template of an operand with quotes or holes, unless it has a backslash.
    fn spelling(&mut self, word: &ast::ArithWord) -> Option<Template> {
        if word.parts().any(|part| matches!(part, WordPart::Escaped(_))) {
            return None;
        }
        let template = self.template(word.parts(), true);
        for piece in &template {
            if let Piece::Hole(hole) = piece {
                self.operands.push((*hole, template.len() == 1));
            }
        }
        Some(template)
    }

    fn unary(&mut self, unary: &ast::ArithUnary) -> Node {
        let step = match unary.op() {
            Some(ArithUnaryOp::Increment) => ArithOp::Add,
            Some(ArithUnaryOp::Decrement) => ArithOp::Sub,
            op => {
                return match (op, self.node(unary.operand())) {
                    (Some(ArithUnaryOp::Minus), Node::Number(it)) => {
                        Node::Number(it.wrapping_neg())
                    }
                    (Some(ArithUnaryOp::Minus), node) => Node::Negate(Box::new(node)),
                    (Some(ArithUnaryOp::Not), node) => Node::Not(Box::new(node)),
                    (Some(ArithUnaryOp::BitNot), node) => Node::Complement(Box::new(node)),
                    (_, node) => node,
                };
            }
        };
        self.assignment(
            unary.operand(),
            Some(step),
            Node::Number(1),
            unary.is_postfix(),
            unary.range(),
        )
    }

    fn binary(&mut self, binary: &ast::ArithBinary) -> Node {
        let first = self.node(binary.first());
        let rest: Vec<_> =
            binary.rest().map(|(op, _, right)| (op, self.node(Some(right)))).collect();
        // Pairs are quicker, but they nest, so a long chain stays flat.
        if rest.len() > 2 || matches!(*rest, [(ArithOp::And | ArithOp::Or, _), ..]) {
            return Node::Chain(Box::new(first), rest.into());
        }
        rest.into_iter().fold(first, |left, (op, right)| Node::Binary(op, Box::new([left, right])))
    }

    fn assignment(
        &mut self,
        target: Option<ast::Arith>,
        op: Option<ArithOp>,
        value: Node,
        gives_old_value: bool,
        range: TextRange,
    ) -> Node {
        self.assigns = true;
        match self.place(target) {
            Some(place) => Node::Assign(Box::new(Assign { place, op, value, gives_old_value })),
            None => invalid("only a variable or an element can be assigned", range),
        }
    }

    fn place(&mut self, arith: Option<ast::Arith>) -> Option<Place> {
        let (base, index) = match arith? {
            ast::Arith::Index(element) => (element.base()?, Some(element.subscript()?.index()?)),
            other => (other, None),
        };
        let name = match base {
            ast::Arith::Var(name) => Name::Fixed(self.lower.var(name.text().as_bytes())),
            ast::Arith::Word(word) => Name::Spelt(self.spelling(&word)?),
            _ => return None,
        };
        Some(Place { name, subscript: index.map(|text| self.expr(&text, text.word_parts())) })
    }
}
