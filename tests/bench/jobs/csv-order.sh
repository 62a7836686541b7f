mlr --csv sort -nf code
