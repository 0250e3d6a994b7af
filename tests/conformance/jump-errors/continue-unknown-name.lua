while true do
  continue rows -- error: no enclosing loop named 'rows' for 'continue' (no named loop is in reach)
end
