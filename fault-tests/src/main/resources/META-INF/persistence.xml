<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <!-- The tests create the tables before the first node starts. -->
  <persistence-unit name="ledger">
    <jta-data-source>java:app/jdbc/ledger</jta-data-source>
    <mapping-file>META-INF/liverecord-orm.xml</mapping-file>
    <shared-cache-mode>NONE</shared-cache-mode>
    <properties>
      <!-- EclipseLink turns it off in a unit that has tenants. -->
      <property name="eclipselink.jdbc.allow-native-sql-queries" value="true"/>
      <property name="hibernate.tenant_identifier_resolver" value="io.liverecord.ledger.HibernateResolver"/>
    </properties>
  </persistence-unit>
</persistence>
