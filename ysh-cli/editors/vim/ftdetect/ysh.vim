" YSH scripts, by name or by their #! line.

autocmd BufNewFile,BufRead *.ysh,yshrc setlocal filetype=ysh
autocmd BufRead,StdinReadPost * if getline(1) =~# '^#!.*\<ysh\>' | setlocal filetype=ysh | endif
