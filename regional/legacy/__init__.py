"""The evaluator of formats 1 and 2, frozen so that stored atlases and studies keep their answers.

It fits nothing, and today's model never imports it. Do not change what it computes.
"""
