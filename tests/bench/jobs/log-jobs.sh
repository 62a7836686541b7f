head -n 1000 | xargs -P 2 -d '\n' -n 1 /bin/echo | wc -c
