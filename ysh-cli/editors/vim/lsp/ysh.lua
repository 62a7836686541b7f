-- The language server, for `vim.lsp.enable('ysh')` in Neovim 0.11 and later.

---@type vim.lsp.Config
return {
  cmd = { 'ysh', '--lsp' },
  filetypes = { 'ysh', 'sh', 'bash' },
  root_markers = { 'ysh.toml', '.git' },
}
