//! The operators that `test` and `[[ ]]` share.

use std::cmp::Ordering;

use bstr::ByteSlice;
use ysh_syntax::ast::CondOp;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::integers::decimal_of;
use crate::base::options::Opt;
use crate::code::cond::{IS_FALSE, IS_TRUE};
use crate::eval::Interp;
use crate::host::{self, Access, FileInfo, FileKind};
use crate::state::store::Attrs;

/// An operand of `test -eq`, which is decimal and not arithmetic.
#[inline(always)]
fn decimal(text: &Str) -> Result<i64> {
    #[cold]
    fn padded(text: &[u8]) -> Result<i64> {
        let number = text.trim_ascii().to_str().ok().and_then(|text| text.parse().ok());
        number.ok_or_else(|| {
            let text = text.as_bstr();
            Unwind::usage(format!("expected an integer, got '{text}'"))
                .worded(format!("{text}: integer expression expected"))
        })
    }
    decimal_of(text).map_or_else(|| padded(text), Ok)
}

/// `None` if the file is missing or out of reach. A host that has no files at all is an error.
fn found<T>(result: host::Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == host::ErrorKind::NotPermitted => {
            Err(Unwind::host("can't test a file", &error))
        }
        result => Ok(result.ok()),
    }
}

impl Interp {
    /// The test `-LETTER operand`.
    #[inline]
    pub(crate) fn unary_holds(&mut self, letter: u8, operand: &Str) -> Result<bool> {
        match letter {
            b'n' => Ok(!operand.is_empty()),
            b'z' => Ok(operand.is_empty()),
            _ => self.state_holds(letter, operand),
        }
    }

    fn state_holds(&mut self, letter: u8, operand: &Str) -> Result<bool> {
        Ok(match letter {
            IS_TRUE => **operand == *b"true",
            IS_FALSE => **operand == *b"false",
            b'v' => self.is_variable_set(operand, false)?,
            b'R' => {
                self.variable_attrs(operand).contains(Attrs::NAMEREF) && {
                    let var = self.var(operand);
                    !self.language().is_bash()
                        || self.nameref_target(var).is_some_and(|it| !it.is_empty())
                }
            }
            b'o' => {
                let is_known = |it: &Opt| it.belongs_to_set() || operand == Opt::COMMENTS_IN_SET;
                Opt::named(operand).filter(is_known).is_some_and(|it| self.options.has(it))
            }
            b't' if self.language().is_bash() && decimal(operand).is_err() => false,
            b't' => decimal(operand)?.try_into().is_ok_and(|fd| self.host.isatty(fd)),
            b'r' => found(self.host.access(operand, Access::Read))?.is_some(),
            b'w' => found(self.host.access(operand, Access::Write))?.is_some(),
            b'x' => found(self.host.access(operand, Access::Execute))?.is_some(),
            b'h' | b'L' => {
                found(self.host.lstat(operand))?.is_some_and(|it| it.kind == FileKind::Symlink)
            }
            _ => found(self.host.stat(operand))?.is_some_and(|file| self.file_holds(letter, &file)),
        })
    }

    fn file_holds(&mut self, letter: u8, file: &FileInfo) -> bool {
        match letter {
            b'f' => file.is_file(),
            b'd' => file.is_dir(),
            b'b' => file.kind == FileKind::BlockDevice,
            b'c' => file.kind == FileKind::CharDevice,
            b'p' => file.kind == FileKind::Fifo,
            b'S' => file.kind == FileKind::Socket,
            b's' => file.size > 0,
            b'u' => file.mode & 0o4000 != 0,
            b'g' => file.mode & 0o2000 != 0,
            b'k' => file.mode & 0o1000 != 0,
            b'N' => file.modified > file.accessed,
            b'O' => self.host.identity().is_ok_and(|own| own.effective_user == file.user),
            b'G' => self.host.identity().is_ok_and(|own| own.effective_group == file.group),
            _ => true,
        }
    }

    /// A comparison as `test` makes it.
    #[inline(always)]
    pub(crate) fn comparison_holds(&mut self, op: CondOp, left: &Str, right: &Str) -> Result<bool> {
        match op {
            CondOp::Before => Ok(left < right),
            CondOp::After => Ok(left > right),
            _ => self.binary_holds(op, left, right, |_, text| decimal(text)),
        }
    }

    /// The order of two strings in `[[ ]]`.
    #[inline(never)]
    fn collate(&mut self, left: &Str, right: &Str) -> Ordering {
        if self.is_compat(40) {
            return left.cmp(right);
        }
        (self.collation_key(left), left).cmp(&(self.collation_key(right), right))
    }

    #[inline(always)]
    pub(super) fn binary_holds(
        &mut self,
        op: CondOp,
        left: &Str,
        right: &Str,
        integer: impl Fn(&mut Self, &Str) -> Result<i64>,
    ) -> Result<bool> {
        let (left, right) = match op {
            CondOp::Match => return Ok(left == right),
            CondOp::NotMatch => return Ok(left != right),
            CondOp::Before => return Ok(self.collate(left, right).is_lt()),
            CondOp::After => return Ok(self.collate(left, right).is_gt()),
            CondOp::Newer | CondOp::Older | CondOp::SameFile => {
                return self.files_hold(op, left, right);
            }
            _ => (integer(self, left)?, integer(self, right)?),
        };
        Ok(match op {
            CondOp::Lt => left < right,
            CondOp::Le => left <= right,
            CondOp::Gt => left > right,
            CondOp::Ge => left >= right,
            CondOp::Ne => left != right,
            _ => left == right,
        })
    }

    fn files_hold(&mut self, op: CondOp, left: &[u8], right: &[u8]) -> Result<bool> {
        let (left, right) = (found(self.host.stat(left))?, found(self.host.stat(right))?);
        // A missing file is older than any other.
        let time = |file: Option<FileInfo>| file.map(|file| file.modified);
        Ok(match op {
            CondOp::Newer => time(left) > time(right),
            CondOp::Older => time(left) < time(right),
            _ => left.zip(right).is_some_and(|(left, right)| left.is_same_file(&right)),
        })
    }
}
