" Colours for YSH. Commands are the top level, and expressions a cluster of contained items.
" Where two items start at one place, the later one wins.

if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_

let s:builtins = split(join([
      \ 'alias append assert bg bind boolstatus builtin caller cd chdir command compadjust',
      \ 'compexport compgen complete compopt ctx deadline declare dirs disown each echo enable',
      \ 'error eval exec export failed false fc fg fopen fork forkwait getopts hash hay haynode',
      \ 'help history invoke is-main jobs json json8 kill let local logout mapfile popd pp printf',
      \ 'push-registers pushd pwd read readarray readonly redir runproc set shift shopt shvar',
      \ 'source source-guard suspend table test times trap true try type typeset ulimit umask',
      \ 'unalias unset use wait write',
      \ ]))

" Where a command starts, and where a word ends.
let s:before = '\%(^\|[;|&(]\|\%(^\|\s\)[{!]\s\)\s*'
      \ . '\%(\%(if\|elif\|else\|then\|while\|until\|do\|time\|\h\w*=[^ \t''"(]*\)\s\+\)*'
let s:start = '\%(' . s:before . '\)\@80<=\%(\\\n\s*\)\@80<!'
let s:end = '[^ \t;&|()<>]\@!'
" Where an operand is due, so that / starts an eggex and | a lambda.
let s:operand = '\%(\%(^\|[=~(,[{:;]\|\<\%(and\|or\|if\|else\)\)\s*\)\@80<='

" An item that is a command's first word.
function! s:Command(group, words, ...) abort
  execute 'syntax match' a:group '"\<' . s:start . '\%(' . a:words . '\)' . s:end . '"' join(a:000)
endfunction

syntax cluster yshExpansions contains=yshVariable,yshBracedVariable,yshCommandSub,yshExprSub
syntax cluster yshWord contains=@yshExpansions,yshString,yshEscape,yshSplice,yshComment
syntax cluster yshExpression contains=@yshExpansions,yshString,yshChar,yshComment,yshNumber
syntax cluster yshExpression add=yshConstant,yshWordOperator,yshOperator,yshCall,yshNested
syntax cluster yshExpression add=yshWords,yshQuotedCode,yshEggex,yshLambda

" Commands
call s:Command('yshCommand', '\h[[:alnum:]_.+:-]*')
call s:Command('yshBuiltin', join(s:builtins, '\|'))
call s:Command('yshKeyword', 'if\|elif\|else\|then\|fi\|while\|until\|do\|done\|esac\|time\|coproc')
call s:Command('yshKeyword', 'return\|break\|continue\|exit')
syntax match yshKeyword "\<\%(}\s\+\)\@80<=\%(else\|elif\)\>" nextgroup=yshCondition skipwhite
syntax match yshCondition "\h[[:alnum:]_.+:-]*" contained contains=yshConditionBuiltin
execute 'syntax match yshConditionBuiltin "\<\%(' . join(s:builtins, '\|') . '\)' . s:end . '" contained'
call s:Command('yshKeyword', 'for\|select', 'nextgroup=yshLoopNames')
syntax match yshLoopNames "[[:alnum:]_, \t]\{-}\<in\>" contained contains=yshIn
syntax keyword yshIn in contained
call s:Command('yshKeyword', 'case', 'nextgroup=yshCaseValue skipwhite')
syntax match yshKeyword "\<\%(\<case\s\+\S\+\s\+\)\@80<=in\>"
syntax region yshCaseValue matchgroup=yshBracket start="(" end=")" contained
      \ contains=@yshExpression nextgroup=yshCaseArms skipwhite
syntax region yshCaseArms matchgroup=yshBracket start="{" end="}" contained
      \ contains=@yshWord,yshTypedArgs,yshEggex,yshBlock

syntax match yshSeparator "&&\|||\|[|&]"
syntax match yshRedirect "\%(\<\d\+\)\=\%(<<<\|&>>\=\|>>\|[<>]&[0-9-]*\|>|\|<>\|[<>]\)"
syntax region yshBlock matchgroup=yshBracket start="\S\@1<!{\S\@!" end="[^ \t;]\@1<!}" contains=TOP fold
syntax region yshTypedArgs matchgroup=yshBracket start="(" end=")" contains=@yshExpression
syntax region yshTypedArgs matchgroup=yshBracket start="\%(\w\s\+\)\@80<=\[\s\@!" end="\]"
      \ contains=@yshExpression
syntax region yshMultiline matchgroup=yshOperator start="\%(^\s*\)\@80<=\.\.\.\ze\s" end=";"
      \ contains=@yshWord,yshRedirect,yshTypedArgs,yshSeparator,yshPiped
syntax match yshPiped "\%(\%(\.\.\.\||\|&&\)\s\+\)\@80<=[[:alnum:]_./-]\+" contained

" Definitions
call s:Command('yshKeyword', 'proc\|func\|function', 'nextgroup=yshDefinition skipwhite')
syntax match yshDefinition "[[:alnum:]_:.-]\+" contained nextgroup=yshParameters skipwhite
syntax region yshParameters matchgroup=yshBracket start="(" end=")" contained
      \ contains=yshParameter,yshType,yshDefault,yshComment nextgroup=yshAnnotation
syntax match yshType "\<\u\w*\%(\[[[:alnum:][\], ]*\]\)\=" contained
syntax match yshParameter "\%(\%(^\|[(,;]\|\.\.\.\)\s*\)\@80<=\h\w*" contained
syntax region yshDefault matchgroup=yshOperator start="=" end="\ze[,;)]\|$" contained
      \ contains=@yshExpression
syntax match yshAnnotation ":\s*\u\w*\%(\[[[:alnum:][\], ]*\]\)\=" contained contains=yshType

" Commands that hold an expression, of which the last is a Hay attribute.
let s:rest = '" skip="\\$" end="\ze[;})]\|$" contains=@yshExpression,yshAnnotation'
execute 'syntax region yshStatement matchgroup=yshKeyword'
      \ 'start="\<' . s:start . '\%(var\|const\|setvar\|setglobal\|call\)\ze\s' . s:rest
execute 'syntax region yshStatement matchgroup=yshKeyword start="=\@=' . s:start . '=\ze\s' . s:rest
execute 'syntax region yshStatement start="\<\%(\h\w*\s\+=\s\)\@=' . s:start . '\h' . s:rest

" Expressions
syntax match yshOperator "\.\.[.<=]\|[-+*/%&|^<>=~!]" contained
syntax match yshNumber "\<\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\=\>" contained
syntax match yshNumber "\<0[xXoObB][[:xdigit:]_]\+\>" contained
syntax keyword yshConstant true false null contained
syntax keyword yshWordOperator and or not in is if else for contained
syntax match yshCall "\<\h\w*\ze(" contained
syntax match yshChar "\\\%(u{\x\+}\|[xy]\x\x\|.\)" contained
syntax region yshNested matchgroup=yshBracket start="(" end=")" contained contains=@yshExpression
syntax region yshNested matchgroup=yshBracket start="\[" end="\]" contained contains=@yshExpression
syntax region yshNested matchgroup=yshBracket start="{" end="}" contained contains=@yshExpression
syntax region yshWords matchgroup=yshBracket start=":|" end="|" contained contains=@yshWord
syntax region yshQuotedCode matchgroup=yshSubstitution start="[@^](" end=")" contained contains=TOP
execute 'syntax region yshEggex start="/\@=' . s:operand . '/[/=]\@!" end="/" contained'
      \ 'contains=yshString,yshChar,yshComment,yshEggexKeyword,yshEggexSplice'
syntax keyword yshEggexKeyword capture as contained
syntax match yshEggexSplice "@\h\w*\|\<\u\w\+" contained
execute 'syntax match yshLambda "|\@=' . s:operand . '|[[:alnum:]_,. ]*|" contained'
      \ 'contains=yshLambdaParameter'
syntax match yshLambdaParameter "\h\w*" contained

" Words
syntax match yshEscape "\\."
syntax match yshVariable "\$\%(\h\w*\|[0-9@*#?$!-]\)"
syntax match yshSplice "[^ \t|]\@1<!@\h\w*"
syntax region yshBracedVariable matchgroup=yshVariable start="\${[#!]\=\w*" end="}"
      \ contains=@yshExpansions,yshEscape
syntax region yshCommandSub matchgroup=yshSubstitution start="[$<>](\|\S\@1<!@(" end=")" contains=TOP
syntax region yshExprSub matchgroup=yshSubstitution start="\$\[\|\S\@1<!@\[" end="\]"
      \ contains=@yshExpression

syntax match yshQuotedEscape +\\[$"\\`]+ contained
syntax region yshString start=+\%(\<r\)\='+ end=+'+
syntax region yshString start=+\%(\<[ub]\|\$\)'+ end=+'+ contains=yshChar
syntax region yshString start=+\$\="+ end=+"+ contains=@yshExpansions,yshQuotedEscape
syntax region yshString start=+\%(\<r\)\='''+ end=+'''+
syntax region yshString start=+\<[ub]'''+ end=+'''+ contains=yshChar
syntax region yshString start=+\$\="""+ end=+"""+ contains=@yshExpansions,yshQuotedEscape

syntax region yshHereDoc start=+<<-\=\s*\z([[:alnum:]_.-]\+\)+ end="^\t*\z1$" keepend
      \ contains=yshHereLine,@yshExpansions,yshQuotedEscape
syntax region yshHereDoc start=+<<-\=\s*['"\\]\z([[:alnum:]_.-]\+\)+ end="^\t*\z1$" keepend
      \ contains=yshHereLine
" The rest of the operator's line is still code.
syntax match yshHereLine +\%(<<-\=\s*['"\\]\=[[:alnum:]_.-]\+['"]\=\)\@80<=\s.*+ contained
      \ contains=@yshWord,yshRedirect,yshSeparator

syntax match yshComment "[^ \t;([{,]\@1<!#.*" contains=@Spell

" A string may be of any length, and its two quotes look alike.
syntax sync fromstart

highlight default link yshBuiltin Statement
highlight default link yshCall Function
highlight default link yshChar SpecialChar
highlight default link yshCommand Function
highlight default link yshComment Comment
highlight default link yshCondition Function
highlight default link yshConditionBuiltin Statement
highlight default link yshConstant Constant
highlight default link yshDefinition Function
highlight default link yshEggex Special
highlight default link yshEggexKeyword Keyword
highlight default link yshEggexSplice PreProc
highlight default link yshEscape SpecialChar
highlight default link yshHereDoc String
highlight default link yshIn Keyword
highlight default link yshKeyword Keyword
highlight default link yshLambda Operator
highlight default link yshLambdaParameter Identifier
highlight default link yshNumber Number
highlight default link yshOperator Operator
highlight default link yshParameter Identifier
highlight default link yshPiped Function
highlight default link yshQuotedEscape SpecialChar
highlight default link yshRedirect Operator
highlight default link yshSeparator Operator
highlight default link yshSplice PreProc
highlight default link yshString String
highlight default link yshSubstitution PreProc
highlight default link yshType Type
highlight default link yshVariable PreProc
highlight default link yshWordOperator Keyword

let b:current_syntax = 'ysh'
