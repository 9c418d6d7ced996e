Print("keys ", Length(RecNames(etale)), "\n");
if IsBound(etale.cohomology) then
  for H in etale.cohomology do
    right := IsBound(H.charpoly) and List(CoefficientsOfUnivariatePolynomial(H.charpoly), Int)
      = CoefficientsOfUnivariatePolynomial(CharacteristicPolynomial(H.frobenius)) mod etale.n;
    Print("group ", H.degree, " ", Length(H.orders), " ", Number([right], IdFunc), "\n");
  od;
  for C in etale.complex do
    Print("row ", Sum(Flat(C.differential{[1 .. Minimum(1, Length(C.differential))]})), "\n");
  od;
fi;
