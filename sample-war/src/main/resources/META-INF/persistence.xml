<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="bookshop">
    <jta-data-source>java:app/jdbc/bookshop</jta-data-source>
    <mapping-file>META-INF/liverecord-orm.xml</mapping-file>
    <!-- LiveRecord reads past the cache. The shop's own code would not see another node's writes through it. -->
    <shared-cache-mode>NONE</shared-cache-mode>
    <properties>
      <!-- Creates what is missing and drops nothing. -->
      <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
    </properties>
  </persistence-unit>
</persistence>
