wildfly-configuration:
  subsystem:
    undertow:
      application-security-domain:
        other:
          # With the default, true, every request that Jakarta Security authenticates ends in a 500.
          integrated-jaspi: false
