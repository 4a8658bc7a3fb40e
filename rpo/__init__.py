"""The renewable purchase obligation: returns, certificates, positions, penalties and the fund."""
