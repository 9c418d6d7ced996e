print("keys ", #etale);
{
if(mapisdefined(etale, "cohomology"),
  foreach(mapget(etale, "cohomology"), H,
    my(right = mapisdefined(H, "charpoly") && charpoly(mapget(H, "frobenius"), 'T) == mapget(H, "charpoly"));
    print("group ", mapget(H, "degree"), " ", #mapget(H, "orders"), " ", right));
  foreach(mapget(etale, "complex"), C,
    my(d = mapget(C, "differential"));
    print("row ", if(#d~, vecsum(d[1, ]), 0))));
}
