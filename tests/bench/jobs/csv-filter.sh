mlr --csv filter '$size > 4500'
