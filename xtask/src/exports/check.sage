print("keys", len(etale))
for H in etale.get("cohomology", []):
    right = "charpoly" in H and H["charpoly"].parent()(H["frobenius"].charpoly().list()) == H["charpoly"]
    print("group", H["degree"], len(H["orders"]), int(right))
for C in etale.get("complex", []):
    d = C["differential"]
    print("row", sum(d[0]) if d.nrows() else 0)
