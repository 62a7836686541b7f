-- Starts the language server from Neovim with the shipped settings, and waits for a diagnostic.

vim.fn.writefile({ "echo $['a'.uper()]" }, 'mistake.ysh')
vim.cmd('silent! %bwipeout!')
if vim.lsp.enable then
  vim.lsp.enable('ysh')
  vim.cmd('edit mistake.ysh')
else
  vim.cmd('edit mistake.ysh')
  local config = dofile(vim.api.nvim_get_runtime_file('lsp/ysh.lua', false)[1])
  vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = config.cmd, root_dir = vim.fn.getcwd() }))
end

assert(vim.wait(90000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic came')
local found = vim.diagnostic.get(0)[1]
vim.fn.assert_equal({ 'unknown-method', 11 }, { found.code, found.col })
