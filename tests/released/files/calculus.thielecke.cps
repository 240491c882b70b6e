callcc⟨body, j⟩
{ j⟨x⟩ =
  twice⟨id, force, j⟩
  { j⟨f⟩ =
    `let`⟨f, x, j⟩
    { j⟨x_1⟩ = done⟨⟩ } } }
{ done⟨⟩ = k⟨-100000000000000000000⟩ }
{ force⟨case, rec⟩ = rec⟨case⟩ }
{ `let`⟨`a b`, é, x'⟩ = `a b`⟨é, x'⟩ }
{ twice⟨f, x, r⟩ =
  f⟨x, j⟩
  { j⟨x_1⟩ = f⟨x_1, r⟩ } }
{ body⟨escape, return⟩ =
  escape⟨41, scale⟩
  { scale⟨x⟩ = id⟨x, return⟩ } }
{ callcc⟨f, return⟩ =
  f⟨escape, return⟩
  { escape⟨x, abandoned⟩ = return⟨x⟩ } }
{ id⟨x, r⟩ = r⟨x⟩ }
