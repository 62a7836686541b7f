" Comments and layout for YSH.

if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=b:###,b:# commentstring=#\ %s
setlocal formatoptions-=t formatoptions+=croql
setlocal suffixesadd=.ysh
let b:undo_ftplugin = 'setlocal comments< commentstring< formatoptions< suffixesadd<'

" The layout of `ysh --fmt`.
if get(g:, 'ysh_recommended_style', 1)
  setlocal expandtab shiftwidth=2 softtabstop=2
  let b:undo_ftplugin .= ' expandtab< shiftwidth< softtabstop<'
endif
