mlr --csv stats1 -a max -f size -g verb
