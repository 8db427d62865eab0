:- system(linear).
courier(amsterdam) o- courier(rotterdam).
courier(rotterdam) o- courier(eindhoven).
courier(City) | parcel(City, Address) o- courier(City) | carrying(Address).
courier(Address) | carrying(Address) o- courier(Address) | delivered(Address).
delivered(eindhoven) o- top.

?- courier(amsterdam) | parcel(rotterdam, eindhoven).
