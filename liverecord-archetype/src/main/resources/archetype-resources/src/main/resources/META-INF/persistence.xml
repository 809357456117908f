<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="app">
    <!-- With no jta-data-source, the server's default database is used. -->
    <mapping-file>META-INF/liverecord-orm.xml</mapping-file>
    <properties>
      <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
    </properties>
  </persistence-unit>
</persistence>
