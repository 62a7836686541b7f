mawk '{ gsub(/\/items\/[0-9]+/, "/items/N"); print }'
