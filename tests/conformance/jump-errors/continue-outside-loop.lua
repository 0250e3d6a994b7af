if true then
  continue -- error: continue outside a loop
end
