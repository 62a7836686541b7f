" Checks the Vim files in the editor that runs this, and writes each failure to failures.txt.

set nocompatible encoding=utf-8 noswapfile hidden
scriptencoding utf-8
let s:here = expand('<sfile>:p:h')
let &runtimepath = s:here . '/../vim,' . &runtimepath
filetype plugin indent on
syntax enable

" The standard groups that each colour of colours.txt stands for.
let s:groups = {
      \ 'builtin': 'Statement', 'comment': 'Comment', 'constant': 'Constant\|Number',
      \ 'escape': 'SpecialChar', 'function': 'Function', 'keyword': 'Keyword',
      \ 'operator': 'Operator', 'parameter': 'Identifier', 'plain': '', 'regexp': 'Special',
      \ 'string': 'String', 'type': 'Type', 'variable': 'PreProc',
      \ }

function! s:Open(name, lines) abort
  call writefile(a:lines, a:name)
  execute 'edit!' a:name
endfunction

function! s:Unmarked(text) abort
  return substitute(a:text, '«\w\+:\|»', '', 'g')
endfunction

function! s:LinkAt(line, column) abort
  let name = synIDattr(synID(a:line, a:column, 1), 'name')
  return name ==# '' ? '' : matchstr(execute('highlight ' . name), 'links to \zs\w\+')
endfunction

function! s:CheckColours(sample) abort
  call s:Open('sample.ysh', map(copy(a:sample), 's:Unmarked(v:val)'))
  for line in range(1, len(a:sample))
    let [mark, start, end] = matchstrpos(a:sample[line - 1], '«[^»]*»')
    while start >= 0
      let first = len(s:Unmarked(strpart(a:sample[line - 1], 0, start))) + 1
      let links = map(range(first, first + len(s:Unmarked(mark)) - 1), 's:LinkAt(line, v:val)')
      let expected = '^\%(' . s:groups[matchstr(mark, '\w\+')] . '\)$'
      for link in uniq(links)
        call assert_match(expected, link, mark . ' in ' . getline(line))
      endfor
      let [mark, start, end] = matchstrpos(a:sample[line - 1], '«[^»]*»', end)
    endwhile
  endfor
endfunction

function! s:CheckIndent() abort
  let expected = readfile(s:here . '/indent.ysh')
  " The lines of text, which must not move, are those with an odd indent.
  call s:Open('indent.ysh', map(copy(expected), 'match(v:val, ''\S'') % 2 ? v:val : trim(v:val)'))
  silent normal! gg=G
  for line in range(1, len(expected))
    call assert_equal(expected[line - 1], getline(line))
  endfor

  call s:Open('typed.ysh', [])
  execute "normal iif (x) {\rvar a = [\r1,\r]\r} else {\recho\r}"
  let typed = ['if (x) {', '  var a = [', '    1,', '  ]', '} else {', '  echo', '}']
  call assert_equal(typed, getline(1, '$'))
endfunction

function! s:CheckFileType() abort
  for [name, first_line, expected] in [
        \ ['a.ysh', '', 'ysh'], ['yshrc', '', 'ysh'], ['tool', '#!/usr/bin/env ysh', 'ysh'],
        \ ['other', '#!/bin/sh', 'sh']]
    call s:Open(name, [first_line])
    call assert_equal(expected, &filetype, name)
  endfor
  call s:Open('comment.ysh', ['# one'])
  execute "normal A\rtwo"
  call assert_equal(['# one', '# two', '# %s'], getline(1, '$') + [&commentstring])
endfunction

try
  call s:CheckFileType()
  for s:sample in split(join(readfile(s:here . '/colours.txt'), "\n"), "\n\n")
    call s:CheckColours(split(s:sample, "\n"))
  endfor
  call s:CheckIndent()
  if has('nvim')
    execute 'luafile' fnameescape(s:here . '/server.lua')
  endif
catch
  call add(v:errors, v:throwpoint . ': ' . v:exception)
endtry
call writefile(v:errors, 'failures.txt')
qall!
