version 2
(let rec noinline triple⟨x, r⟩ =
    let y = int.mul(x, 3) in
    r⟨y⟩
  in
  let noinline lazy seven⟨r⟩ = r⟨7⟩ in
  let weak lazy table⟨r⟩ =
    force seven⟨j⟩
    { j⟨x⟩ = triple⟨x, r⟩ }
  in
  let known = lazy.evaluated(seven) in
  force table⟨j⟩
  { j⟨x⟩ = double⟨x, k⟩ })
{ inline double⟨x, r⟩ =
  let y = int.add(x, x) in
  r⟨y⟩ }
