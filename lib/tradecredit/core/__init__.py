"""What every model shares: cost curves, the minimiser, parameter checks and results.

Standard library only, because this code also runs in the reader's browser.
"""
