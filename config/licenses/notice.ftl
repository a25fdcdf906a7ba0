The jars in lib/ are shipped unchanged, each under its own licence. A jar's own licence and notice
files, where it has them, are in its META-INF folder. The Apache-2.0 text is in LICENSE, or on
Debian in /usr/share/common-licenses. THIRD-PARTY-TERMS.txt has the terms of the other libraries.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId} ${library.version}
  ${entry.getValue()?join(" or ")}, ${library.url!"no home page given"}
</#list>
