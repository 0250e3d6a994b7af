-- Find two free seats side by side.
-- With a label, `break` leaves both loops.
local rows = {
  { "sold", "sold", "sold", "sold" },
  { "sold", "free", "sold", "free" },
  { "sold", "free", "free", "sold" },
  { "free", "free", "free", "free" },
}

local function isFree(seat) return seat == "free" end

::search:: for number, row in rows do
  if not table.contains(row, isFree) then continue end
  print(`Row {number} has {table.count(row, isFree)} free`)

  for seat = table.find(row, "free"), #row - 1 do
    if isFree(row[seat]) and isFree(row[seat + 1]) then
      print(`Take seats {seat} and {seat + 1}`)
      break search
    end
  end
end
