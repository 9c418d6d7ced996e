# Z^1 in GAP, for the groups of benches/cocycles.rs: the wreath product of Z/2 by a group G of
# degree 8, acting through G on the permutation module of rank 8 over F_2.
#
#     gap -q -b benches/peers/cocycles.g
#
# Each line gives a name, the seconds for one computation, and the dimension found. Building the
# groups is not timed, and GAP gets the faster of its permutation and polycyclic forms.

TimeCocycles := function(whole, module)
    local count, start, result;
    result := OneCocycles(whole, module);
    count := 0;
    start := Runtime();
    repeat
        result := OneCocycles(whole, module);
        count := count + 1;
    until Runtime() - start >= 1000;
    return [Float((Runtime() - start) / count / 1000), Dimension(result.oneCocycles)];
end;;

Measure := function(name, top)
    local shifted, swap, lifted, whole, module, times, pc;
    # The kernel permutes the points 1..16 in pairs, and the module the points 17..32.
    swap := i -> (i, i + 8);
    shifted := {g, k} -> g ^ MappingPermListList([1 .. 8], [1 .. 8] + k);
    lifted := List(top, g -> Product([0, 8, 16, 24], k -> shifted(g, k)));
    whole := Group(Concatenation(lifted, [swap(1), swap(17)]));
    module := Subgroup(whole, List([17 .. 24], swap));
    times := [TimeCocycles(whole, module)];
    if IsSolvableGroup(whole) then
        pc := IsomorphismPcGroup(whole);
        Add(times, TimeCocycles(Image(pc), Image(pc, module)));
    fi;
    Print(name, " ", Minimum(times)[1], " ", Minimum(times)[2], "\n");
end;;

Measure("cocycles/order-4096", [(1,2,3,4,5,6,7,8), (2,8)(3,7)(4,6)]);
Measure("cocycles/order-43008", [(1,2,3,4,5,6,7), (1,8)(2,7)(3,4)(5,6)]);
QUIT;
