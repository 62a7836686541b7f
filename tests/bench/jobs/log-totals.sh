mawk '{ bytes[$3] += $6 } END { print bytes["GET"], bytes["POST"] }'
