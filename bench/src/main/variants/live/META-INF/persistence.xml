<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="bench">
    <jta-data-source>java:app/jdbc/bench</jta-data-source>
    <mapping-file>META-INF/liverecord-orm.xml</mapping-file>
    <shared-cache-mode>NONE</shared-cache-mode>
  </persistence-unit>
</persistence>
