jq -c 'select(.verb == "POST") | [.page, .size]'
