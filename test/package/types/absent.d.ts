// This is no module, so an import that leads here fails as it does where the package is not installed.
