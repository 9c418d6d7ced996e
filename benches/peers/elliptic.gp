\\ The trace of Frobenius on the l-torsion of y^2 = x^3 + a x + b over F_p, for an odd prime l, by Schoof's
\\ relation at one point of order l. That point lies on the quadratic twist by the value of the cubic, where
\\ Frobenius scales the ordinate, so that no square root is needed.
torsion_trace(p, a, b, l) =
{
  my(factors, abscissa, twist, curve, scale, conjugate, orbit);
  factors = factormod(elldivpol(ellinit([a, b], p), l), p);
  abscissa = ffgen(factors[1, 1]);
  twist = (abscissa^2 + a) * abscissa + b;
  curve = ellinit([twist^2 * a, twist^3 * b]);
  scale = twist^(p \ 2);
  conjugate = (point -> [twist * (point[1] / twist)^p, twist^2 * scale * (point[2] / twist^2)^p]);
  orbit = [[twist * abscissa, twist^2], 0, 0];
  for(i = 2, 3, orbit[i] = conjugate(orbit[i - 1]));
  elllog(curve, elladd(curve, ellmul(curve, orbit[1], p % l), orbit[3]), orbit[2], l);
}
