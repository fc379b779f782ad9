"""A stand-in for KSeF on the loopback interface, written from the API's description."""
