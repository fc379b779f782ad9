"""Bills that are never issued: the calculator, price lists, quotes and the effect of a draft."""
