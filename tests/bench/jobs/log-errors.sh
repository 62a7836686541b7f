mawk '$5 != "200" { print $4, $5 }'
