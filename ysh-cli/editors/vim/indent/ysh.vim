" Indents YSH as `ysh --fmt` does. It tells code from text by the syntax groups.

if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=GetYshIndent(v:lnum) nosmartindent
setlocal indentkeys=0{,0},0),0],0<Bar>,!^F,o,O,0=fi,0=done,0=else,0=elif,0=esac
let b:undo_indent = 'setlocal indentexpr< indentkeys< smartindent<'

if exists('*GetYshIndent')
  finish
endif

let s:opener = '[{([]\|:|\|\<\%(then\|do\|in$\)\>'
let s:closer = '[})\]|]\|\<\%(fi\|done\|esac\)\>'

function! s:Group(line, column) abort
  return synIDattr(synID(a:line, a:column, 1), 'name')
endfunction

function! s:Groups(line, column) abort
  return map(synstack(a:line, max([1, a:column])), 'synIDattr(v:val, "name")')
endfunction

" Whether a line starts inside a string or a here-document.
function! s:IsText(line) abort
  if a:line < 2
    return 0
  endif
  let [before, here] = [s:Groups(a:line - 1, col([a:line - 1, '$'])), s:Groups(a:line, 1)]
  let depth = match(before, 'yshString\|yshHereDoc')
  return depth >= 0 && get(here, depth, '') ==# before[depth]
endfunction

" The line without its comment.
function! s:Code(line) abort
  let text = getline(a:line)
  let at = match(text, '#')
  while at >= 0 && s:Group(a:line, at + 1) !=# 'yshComment'
    let at = match(text, '#', at + 1)
  endwhile
  return substitute(at < 0 ? text : strpart(text, 0, at), '\s*$', '', '')
endfunction

" The nearest line above that starts with code.
function! s:Above(line) abort
  let line = prevnonblank(a:line - 1)
  while line > 0 && (s:IsText(line) || s:Code(line) ==# '')
    let line = prevnonblank(line - 1)
  endwhile
  return line
endfunction

" Whether a line starts by closing something, and how much the rest of it opens.
function! s:Nesting(line) abort
  let text = s:Code(a:line)
  let closes = text =~# '^\s*\%(else$\|elif\>.*\<then$\)'
  let [depth, next] = [text =~# '^\s*else$', 0]
  while 1
    let [mark, start, next] = matchstrpos(text, s:opener . '\|' . s:closer, next)
    if start < 0
      return [closes, depth]
    elseif s:Group(a:line, start + 1) !~# 'yshBracket\|yshSubstitution\|yshKeyword'
      continue
    elseif mark =~# '^\%(' . s:opener . '\)'
      let depth += 1
    elseif strpart(text, 0, start) =~# '^[])}|[:space:]]*$'
      let closes = 1
    else
      let depth -= 1
    endif
  endwhile
endfunction

" Whether a line carries on the command above it.
function! s:Continues(line) abort
  let above = s:Above(a:line)
  if above < 1
    return 0
  endif
  let code = s:Code(above)
  let groups = s:Groups(above, len(code))
  return code =~# '\\$' || (code =~# '\%(|\|&&\)$' && get(groups, -1, '') ==# 'yshSeparator')
        \ || (index(groups, 'yshMultiline') >= 0 && code !~# ';$')
endfunction

function! GetYshIndent(line) abort
  if s:IsText(a:line)
    return -1
  endif
  let above = s:Above(a:line)
  if above < 1
    return 0
  endif
  let opened = s:Nesting(above)[1]
  let steps = (opened > 0) - (opened < 0) - s:Nesting(a:line)[0]
  let steps += s:Continues(a:line) - s:Continues(above)
  return max([0, indent(above) + steps * shiftwidth()])
endfunction
