data Box = Box(i64)

force t⟨next⟩
{ next⟨x⟩ = keep⟨1i64⟩ }
{ keep⟨n: i64⟩ =
  let b = Box(n) in
  apply⟨g, b⟩ }
{ apply⟨f, x⟩ = f⟨x, out⟩ }
