/* Built from js/ by `npm run build`. Do not edit. */
var qe=Object.defineProperty;var T=(t,e)=>{for(var s in e)qe(t,s,{get:e[s],enumerable:!0})};var Nt=globalThis,Qt=t=>t,lt=Nt.trustedTypes,te=lt?lt.createPolicy("lit-html",{createHTML:t=>t}):void 0,Pt="$lit$",S=`lit$${Math.random().toFixed(9).slice(2)}$`,Ht="?"+S,We=`<${Ht}>`,V=document,st=()=>V.createComment(""),nt=t=>t===null||typeof t!="object"&&typeof t!="function",Bt=Array.isArray,re=t=>Bt(t)||typeof t?.[Symbol.iterator]=="function",Ct=`[ 	
\f\r]`,et=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,ee=/-->/g,se=/>/g,z=RegExp(`>|${Ct}(?:([^\\s"'>=/]+)(${Ct}*=${Ct}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),ne=/'/g,oe=/"/g,ae=/^(?:script|style|textarea|title)$/i,Lt=t=>(e,...s)=>({_$litType$:t,strings:e,values:s}),a=Lt(1),fn=Lt(2),gn=Lt(3),x=Symbol.for("lit-noChange"),h=Symbol.for("lit-nothing"),ie=new WeakMap,U=V.createTreeWalker(V,129);function le(t,e){if(!Bt(t)||!t.hasOwnProperty("raw"))throw Error("invalid template strings array");return te!==void 0?te.createHTML(e):e}var ce=(t,e)=>{let s=t.length-1,n=[],o,i=e===2?"<svg>":e===3?"<math>":"",r=et;for(let l=0;l<s;l++){let c=t[l],u,$,p=-1,d=0;for(;d<c.length&&(r.lastIndex=d,$=r.exec(c),$!==null);)d=r.lastIndex,r===et?$[1]==="!--"?r=ee:$[1]!==void 0?r=se:$[2]!==void 0?(ae.test($[2])&&(o=RegExp("</"+$[2],"g")),r=z):$[3]!==void 0&&(r=z):r===z?$[0]===">"?(r=o??et,p=-1):$[1]===void 0?p=-2:(p=r.lastIndex-$[2].length,u=$[1],r=$[3]===void 0?z:$[3]==='"'?oe:ne):r===oe||r===ne?r=z:r===ee||r===se?r=et:(r=z,o=void 0);let m=r===z&&t[l+1].startsWith("/>")?" ":"";i+=r===et?c+We:p>=0?(n.push(u),c.slice(0,p)+Pt+c.slice(p)+S+m):c+S+(p===-2?l:m)}return[le(t,i+(t[s]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),n]},ot=class t{constructor({strings:e,_$litType$:s},n){let o;this.parts=[];let i=0,r=0,l=e.length-1,c=this.parts,[u,$]=ce(e,s);if(this.el=t.createElement(u,n),U.currentNode=this.el.content,s===2||s===3){let p=this.el.content.firstChild;p.replaceWith(...p.childNodes)}for(;(o=U.nextNode())!==null&&c.length<l;){if(o.nodeType===1){if(o.hasAttributes())for(let p of o.getAttributeNames())if(p.endsWith(Pt)){let d=$[r++],m=o.getAttribute(p).split(S),v=/([.?@])?(.*)/.exec(d);c.push({type:1,index:i,name:v[2],strings:m,ctor:v[1]==="."?pt:v[1]==="?"?ut:v[1]==="@"?$t:D}),o.removeAttribute(p)}else p.startsWith(S)&&(c.push({type:6,index:i}),o.removeAttribute(p));if(ae.test(o.tagName)){let p=o.textContent.split(S),d=p.length-1;if(d>0){o.textContent=lt?lt.emptyScript:"";for(let m=0;m<d;m++)o.append(p[m],st()),U.nextNode(),c.push({type:2,index:++i});o.append(p[d],st())}}}else if(o.nodeType===8)if(o.data===Ht)c.push({type:2,index:i});else{let p=-1;for(;(p=o.data.indexOf(S,p+1))!==-1;)c.push({type:7,index:i}),p+=S.length-1}i++}}static createElement(e,s){let n=V.createElement("template");return n.innerHTML=e,n}};function j(t,e,s=t,n){if(e===x)return e;let o=n!==void 0?s._$Co?.[n]:s._$Cl,i=nt(e)?void 0:e._$litDirective$;return o?.constructor!==i&&(o?._$AO?.(!1),i===void 0?o=void 0:(o=new i(t),o._$AT(t,s,n)),n!==void 0?(s._$Co??=[])[n]=o:s._$Cl=o),o!==void 0&&(e=j(t,o._$AS(t,e.values),o,n)),e}var ct=class{constructor(e,s){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:s},parts:n}=this._$AD,o=(e?.creationScope??V).importNode(s,!0);U.currentNode=o;let i=U.nextNode(),r=0,l=0,c=n[0];for(;c!==void 0;){if(r===c.index){let u;c.type===2?u=new Y(i,i.nextSibling,this,e):c.type===1?u=new c.ctor(i,c.name,c.strings,this,e):c.type===6&&(u=new dt(i,this,e)),this._$AV.push(u),c=n[++l]}r!==c?.index&&(i=U.nextNode(),r++)}return U.currentNode=V,o}p(e){let s=0;for(let n of this._$AV)n!==void 0&&(n.strings!==void 0?(n._$AI(e,n,s),s+=n.strings.length-2):n._$AI(e[s])),s++}},Y=class t{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,s,n,o){this.type=2,this._$AH=h,this._$AN=void 0,this._$AA=e,this._$AB=s,this._$AM=n,this.options=o,this._$Cv=o?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,s=this._$AM;return s!==void 0&&e?.nodeType===11&&(e=s.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,s=this){e=j(this,e,s),nt(e)?e===h||e==null||e===""?(this._$AH!==h&&this._$AR(),this._$AH=h):e!==this._$AH&&e!==x&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):re(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==h&&nt(this._$AH)?this._$AA.nextSibling.data=e:this.T(V.createTextNode(e)),this._$AH=e}$(e){let{values:s,_$litType$:n}=e,o=typeof n=="number"?this._$AC(e):(n.el===void 0&&(n.el=ot.createElement(le(n.h,n.h[0]),this.options)),n);if(this._$AH?._$AD===o)this._$AH.p(s);else{let i=new ct(o,this),r=i.u(this.options);i.p(s),this.T(r),this._$AH=i}}_$AC(e){let s=ie.get(e.strings);return s===void 0&&ie.set(e.strings,s=new ot(e)),s}k(e){Bt(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,n,o=0;for(let i of e)o===s.length?s.push(n=new t(this.O(st()),this.O(st()),this,this.options)):n=s[o],n._$AI(i),o++;o<s.length&&(this._$AR(n&&n._$AB.nextSibling,o),s.length=o)}_$AR(e=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);e!==this._$AB;){let n=Qt(e).nextSibling;Qt(e).remove(),e=n}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},D=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,s,n,o,i){this.type=1,this._$AH=h,this._$AN=void 0,this.element=e,this.name=s,this._$AM=o,this.options=i,n.length>2||n[0]!==""||n[1]!==""?(this._$AH=Array(n.length-1).fill(new String),this.strings=n):this._$AH=h}_$AI(e,s=this,n,o){let i=this.strings,r=!1;if(i===void 0)e=j(this,e,s,0),r=!nt(e)||e!==this._$AH&&e!==x,r&&(this._$AH=e);else{let l=e,c,u;for(e=i[0],c=0;c<i.length-1;c++)u=j(this,l[n+c],s,c),u===x&&(u=this._$AH[c]),r||=!nt(u)||u!==this._$AH[c],u===h?e=h:e!==h&&(e+=(u??"")+i[c+1]),this._$AH[c]=u}r&&!o&&this.j(e)}j(e){e===h?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},pt=class extends D{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===h?void 0:e}},ut=class extends D{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==h)}},$t=class extends D{constructor(e,s,n,o,i){super(e,s,n,o,i),this.type=5}_$AI(e,s=this){if((e=j(this,e,s,0)??h)===x)return;let n=this._$AH,o=e===h&&n!==h||e.capture!==n.capture||e.once!==n.once||e.passive!==n.passive,i=e!==h&&(n===h||o);o&&this.element.removeEventListener(this.name,this,n),i&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},dt=class{constructor(e,s,n){this.element=e,this.type=6,this._$AN=void 0,this._$AM=s,this.options=n}get _$AU(){return this._$AM._$AU}_$AI(e){j(this,e)}},pe={M:Pt,P:S,A:Ht,C:1,L:ce,R:ct,D:re,V:j,I:Y,H:D,N:ut,U:$t,B:pt,F:dt},Ge=Nt.litHtmlPolyfillSupport;Ge?.(ot,Y),(Nt.litHtmlVersions??=[]).push("3.3.3");var ue=(t,e,s)=>{let n=s?.renderBefore??e,o=n._$litPart$;if(o===void 0){let i=s?.renderBefore??null;n._$litPart$=o=new Y(e.insertBefore(st(),i),i,void 0,s??{})}return o._$AI(t),o};function $e({view:t,after:e},{model:s,el:n,send:o},i=""){let r=["props","backdrop","help"].map(d=>i+d),l=new Map,c=!1;function u(){c=!1;let[d,m,v]=r.map(b=>s.get(b));if(!Object.keys(d).length)return;let g={props:d,backdrop:m,help:v,send:o,el:n,local:l,redraw:$};ue(t(g),n),e?.(g)}function $(){c||queueMicrotask(u),c=!0}n.addEventListener("focusin",d=>{A(d).dataset.lmSuppressShortcuts="true"});for(let d of r)s.on(`change:${d}`,$);let p=new ResizeObserver(()=>{l.set("resized",!0),$()});return e&&p.observe(n),u(),()=>p.disconnect()}function A(t){return t.target}function f(t){return`${(100*t).toFixed(2)}%`}var It={};T(It,{view:()=>is});var R={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},H=t=>(...e)=>({_$litDirective$:t,values:e}),M=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,s,n){this._$Ct=e,this._$AM=s,this._$Ci=n}_$AS(e,s){return this.update(e,s)}update(e,s){return this.render(...s)}};var Ye={},C=H(class extends M{constructor(){super(...arguments),this.ot=Ye}render(t,e){return e()}update(t,[e,s]){if(Array.isArray(e)){if(Array.isArray(this.ot)&&this.ot.length===e.length&&e.every((n,o)=>n===this.ot[o]))return x}else if(this.ot===e)return x;return this.ot=Array.isArray(e)?Array.from(e):e,this.render(e,s)}});var{I:Ke}=pe,de=t=>t;var me=t=>t.strings===void 0,he=()=>document.createComment(""),K=(t,e,s)=>{let n=t._$AA.parentNode,o=e===void 0?t._$AB:e._$AA;if(s===void 0){let i=n.insertBefore(he(),o),r=n.insertBefore(he(),o);s=new Ke(i,r,t,t.options)}else{let i=s._$AB.nextSibling,r=s._$AM,l=r!==t;if(l){let c;s._$AQ?.(t),s._$AM=t,s._$AP!==void 0&&(c=t._$AU)!==r._$AU&&s._$AP(c)}if(i!==o||l){let c=s._$AA;for(;c!==i;){let u=de(c).nextSibling;de(n).insertBefore(c,o),c=u}}}return s},B=(t,e,s=t)=>(t._$AI(e,s),t),Xe={},X=(t,e=Xe)=>t._$AH=e,ve=t=>t._$AH,ht=t=>{t._$AR(),t._$AA.remove()};var fe=(t,e,s)=>{let n=new Map;for(let o=e;o<=s;o++)n.set(t[o],o);return n},mt=H(class extends M{constructor(t){if(super(t),t.type!==R.CHILD)throw Error("repeat() can only be used in text expressions")}dt(t,e,s){let n;s===void 0?s=e:e!==void 0&&(n=e);let o=[],i=[],r=0;for(let l of t)o[r]=n?n(l,r):r,i[r]=s(l,r),r++;return{values:i,keys:o}}render(t,e,s){return this.dt(t,e,s).values}update(t,[e,s,n]){let o=ve(t),{values:i,keys:r}=this.dt(e,s,n);if(!Array.isArray(o))return this.ut=r,i;let l=this.ut??=[],c=[],u,$,p=0,d=o.length-1,m=0,v=i.length-1;for(;p<=d&&m<=v;)if(o[p]===null)p++;else if(o[d]===null)d--;else if(l[p]===r[m])c[m]=B(o[p],i[m]),p++,m++;else if(l[d]===r[v])c[v]=B(o[d],i[v]),d--,v--;else if(l[p]===r[v])c[v]=B(o[p],i[v]),K(t,c[v+1],o[p]),p++,v--;else if(l[d]===r[m])c[m]=B(o[d],i[m]),K(t,o[p],o[d]),d--,m++;else if(u===void 0&&(u=fe(r,m,v),$=fe(l,p,d)),u.has(l[p]))if(u.has(l[d])){let g=$.get(r[m]),b=g!==void 0?o[g]:null;if(b===null){let w=K(t,o[p]);B(w,i[m]),c[m]=w}else c[m]=B(b,i[m]),K(t,o[p],b),o[g]=null;m++}else ht(o[d]),d--;else ht(o[p]),p++;for(;m<=v;){let g=K(t,c[v+1]);B(g,i[m]),c[m++]=g}for(;p<=d;){let g=o[p++];g!==null&&ht(g)}return this.ut=r,X(t,c),x}});var Ze={ArrowLeft:-1,ArrowDown:-1,ArrowRight:1,ArrowUp:1,PageDown:-5,PageUp:5,Home:-1e6,End:1e6};function F(){let t=null,e=!1;function s(){let n=t;t=null,e=n!==null,n&&(n(),setTimeout(s,30))}return{run(n){t=n,e||s()},cancel(){t=null}}}function q(t,e){let s=e.getBoundingClientRect();return{x:(t.clientX-s.left)/s.width,y:(s.bottom-t.clientY)/s.height}}var it=t=>Math.min(1,Math.max(0,t));function Z(t,e,s=2){let n=t.currentTarget,o=n.closest(".sv-track");if(!o||t.button!==0)return;t.preventDefault(),n.focus({preventScroll:!0});let i=new AbortController,{signal:r}=i,l=F(),c=v=>{let{x:g,y:b}=q(v,o);return{x:it(g),y:it(b)}},u=c(t),$=null,p=t,d=v=>{if(v.clientX===p.clientX&&v.clientY===p.clientY)return;p=v;let g=Math.hypot(v.clientX-t.clientX,v.clientY-t.clientY);if($===null&&g<s)return;let b=c(v);$=b,l.run(()=>e(u,b,!1))},m=()=>{i.abort(),l.cancel(),$!==null&&e(u,$,!0)};for(let v of["pointerrawupdate","pointermove"])window.addEventListener(v,d,{signal:r});window.addEventListener("pointerup",m,{signal:r}),window.addEventListener("pointercancel",m,{signal:r})}function vt(t,e,s){Z(t,(n,o,i)=>s(o[e],i))}function L(t,e){let s=Ze[t.key];s!==void 0&&(t.preventDefault(),t.stopPropagation(),e(s))}function ft({feature:t,label:e,side:s,position:n,exact:o,open:i},{along:r,style:l,send:c}){return a`<div
    class="sv-bound sv-bound-${r} sv-${s} ${i?"sv-open":""}"
    style=${l}
    role="slider"
    tabindex="0"
    aria-label="${e}, ${s} bound"
    aria-orientation=${r==="x"?"horizontal":"vertical"}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${Math.round(100*n)}
    aria-valuetext=${o}
    title="${e}, ${s} bound: ${o}"
    @pointerdown=${u=>vt(u,r,($,p)=>c("drag_bound",{feature:t,side:s,position:$,done:p}))}
    @keydown=${u=>L(u,$=>c("nudge_bound",{feature:t,side:s,steps:$}))}
  ></div>`}var O=H(class extends M{constructor(t){if(super(t),t.type!==R.PROPERTY&&t.type!==R.ATTRIBUTE&&t.type!==R.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!me(t))throw Error("`live` bindings can only contain a single expression")}render(t){return t}update(t,[e]){if(e===x||e===h)return e;let s=t.element,n=t.name;if(t.type===R.PROPERTY){if(e===s[n])return x}else if(t.type===R.BOOLEAN_ATTRIBUTE){if(!!e===s.hasAttribute(n))return x}else if(t.type===R.ATTRIBUTE&&s.getAttribute(n)===e+"")return x;return X(t),e}});var Je={first:"M4 3v10M12 3 6 8l6 5z",back:"M10 3 5 8l5 5",play:"M5 3l8 5-8 5z",pause:"M5.5 3v10M10.5 3v10",forward:"M6 3l5 5-5 5",last:"M12 3v10M4 3l6 5-6 5z",stop:"M4 4h8v8H4z",undo:"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",redo:"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",close:"M4 4l8 8M12 4l-8 8",ban:"M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",rename:"M3 13l.7-3L11 2.7 13.3 5 6 12.3z"};function _(t,e,s,{off:n=!1,pressed:o,hint:i=e}={}){return a`<button class="sv-icon" type="button" title=${i} aria-label=${e}
    aria-disabled=${n} aria-pressed=${o??h} @click=${()=>n||s()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${Je[t]} /></svg></button>`}function y(t,e,{off:s=!1,primary:n=!1,hint:o}={}){return a`<button class="sv-button ${n?"sv-primary":""}" type="button"
    title=${o??h} aria-disabled=${s} @click=${()=>s||e()}>${t}</button>`}function J(t,e){return t.map(({label:s,intent:n,details:o})=>y(s,()=>e(n,o)))}function N(t,e,s,n,{hint:o,name:i}={}){return a`<label class="sv-field" title=${o??h}>${t}
    <select aria-label=${i??t} @change=${r=>n(A(r).value)}>
      ${e.map(r=>a`<option value=${r.value} .selected=${O(r.value===s)}>${r.label}</option>`)}
    </select></label>`}function rt(t,e,s,n){return a`<label class="sv-field" title=${n??h}><input type="checkbox" .checked=${e}
    @change=${o=>s(A(o).checked)}>${t}</label>`}function gt({name:t,value:e,hint:s,list:n},o){let i=r=>o(A(r).value);return a`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${t} placeholder=${s??h} list=${n??h} .value=${e}
    @change=${i} @keydown=${r=>r.key==="Enter"&&i(r)}>`}function I(t,e,s){return a`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${t}</span>
    <div class="sv-controls">${s}</div>
    ${at(t,e)}
  </div>`}function at(t,e){let s=n=>n.currentTarget.removeAttribute("open");return a`<details class="sv-help" @focusout=${s}
    @keydown=${n=>n.key==="Escape"&&s(n)}>
    <summary aria-label="Explain: ${t}" title="What is this?">?</summary><p>${e}</p>
  </details>`}function bt(t,{head:e,rows:s}){return a`<div class="sv-table" tabindex="0" role="group" aria-label=${t}><table>
    <caption>${t}</caption>
    <thead><tr>${e.map(n=>a`<th scope="col">${n}</th>`)}</tr></thead>
    <tbody>${s.map(([n,...o])=>a`<tr><th scope="row">${n}</th>${o.map(i=>a`<td>${i}</td>`)}</tr>`)}</tbody>
  </table></div>`}function E({mark:t,colour:e}){return a`<span class="sv-badge" style="--sv-group: ${e}">${t}</span>`}function yt(t,e){return a`<progress aria-label=${t} max="1" .value=${e}></progress>`}function P(t,e,{local:s,redraw:n}){let o=s.get("popover")===t,i=u=>{u?s.set("popover",t):s.get("popover")===t&&s.delete("popover"),n()},r=u=>u.currentTarget;return a`<span class="sv-menu" tabindex="-1" @focusout=${u=>r(u).contains(u.relatedTarget)||i(!1)} @keydown=${u=>{u.key!=="Escape"||!o||(u.stopPropagation(),r(u).querySelector("button")?.focus(),i(!1))}}>
    <button class="sv-button sv-chevron" type="button" aria-expanded=${o} @click=${()=>i(!o)}
      >${t}</button>
    ${o?a`<div class="sv-popover" role="group" aria-label=${t}>${e(()=>i(!1))}</div>`:h}
  </span>`}function At(t,e,s,n,o){return a`<span class="sv-text-menu sv-chevron"><span>${t}</span>
    ${N("",s,n,o,{name:e,hint:`${e}: ${t}`})}</span>`}function _t({x:t,y:e},s,n){let o=t<.5?`left: ${f(t)}`:`right: ${f(1-t)}`,i=e<.5?`bottom: ${f(e)}`:`top: ${f(1-e)}`;return a`<div class="sv-tip" role="status" style="${o}; ${i}"><b>${s}</b>
    ${n.map(([r,l])=>a`<span>${r}</span><span>${l}</span>`)}</div>`}function ge({props:t,send:e,local:s,redraw:n}){s.get("rule")!==t.text&&!s.get("typing")&&s.delete("typed"),s.set("rule",t.text);let o=l=>{if(!(l.key!=="Enter"&&l.key!=="Escape")){if(l.stopPropagation(),s.delete("typing"),l.key==="Enter")return e("type_rule",{text:A(l).value});s.delete("typed"),e("discard_draft"),n()}},i=l=>{s.set("typed",A(l).value).set("typing",!0),n()},r=s.get("typed")??t.text;return a`<input class="sv-text sv-rule-text" type="text" spellcheck="false" autocomplete="off"
      aria-label="Rule" title=${t.text} placeholder="Type a rule, such as ${t.example}"
      ?readonly=${t.locked} .value=${O(r)} @keydown=${o} @input=${i}
      @blur=${()=>s.delete("typing")}>
    ${r===t.text?h:a`<span class="sv-tag">Enter to apply</span>`}`}var be=4,Ot=.2;function Qe(t){let e=t.map((s,n)=>`V${1-s}H${n+1}`).join("");return a`<svg viewBox="0 0 ${t.length} 1" preserveAspectRatio="none" aria-hidden="true">
    <path d="M0 1${e}V1z" /></svg>`}var ts=(t,e)=>`left: ${f(t)}; width: ${f(Math.max(0,e-t))}`;function es([t,e]){let s=(o,i,r)=>a`<span class="sv-value ${r?"sv-before":""}" style="left: ${f(i)}">${o}</span>`,n=[t.position<Ot,e.position>1-Ot];return t.open||e.open||e.position-t.position>2*Ot||!n.includes(!0)?[t,e].map(({text:o,position:i,open:r},l)=>r?h:s(o,i,n[l]===!!l)):s(`${t.text} to ${e.text}`,(n[0]?e:t).position,!n[0])}function ss(t,{bounds:e},s){return a`<div class="sv-track">
    ${C([t],()=>Qe(t.heights))}
    <div class="sv-interval" style=${ts(e[0].position,e[1].position)}></div>
    ${e.map(n=>ft(n,{along:"x",style:`left: ${f(n.position)}`,send:s}))}
    ${es(e)}
  </div>`}function ns({name:t,label:e,levels:s,heights:n},{chosen:o},i){return a`<div class="sv-levels">${s?.map((r,l)=>a`<button class="sv-level" type="button" title=${r} aria-label="${e}: ${r}"
        aria-pressed=${o[l]} style="--sv-height: ${f(.3*n[l])}"
        @click=${()=>i("toggle_level",{feature:t,label:r})}>${r}</button>`)}</div>`}function os(t,e,{weight:s,heaviest:n,banned:o},i){let{name:r,label:l,missing:c}=t,u=[...l],$=p=>()=>i(p,{feature:r});return a`<div class="sv-bar ${e.used?"sv-used":""} ${o?"sv-banned":""} ${e.dropped?"sv-dropped":""}"
    role="group" aria-label=${l}>
    <span class="sv-feature" title=${t.hint}
      ><span>${u.slice(0,-be).join("")}</span>${u.slice(-be).join("")}</span>
    <div class="sv-values">
      ${(t.levels?ns:ss)(t,e,i)}
      ${c?a`<button class="sv-level sv-no-value" type="button" aria-label="${l}: missing"
            title="${c} with no value" aria-pressed=${e.missing} @click=${$("toggle_missing")}>n/a</button>`:h}
    </div>
    <span class="sv-weight ${s?"":"sv-zero"}" title=${s===null?h:"Its weight at this step of training"}
      style="--sv-weight: ${f((s??0)/n)}">${s?.toFixed(2)}</span>
    ${_("close",`Drop the condition on ${l}`,$("drop_condition"),{off:!e.used})}
    ${_("ban",`Ban ${l} from the next rounds`,$("toggle_ban"),{pressed:o})}
  </div>`}function is(t){let{props:e,backdrop:s,send:n,help:o}=t,i=a`<input class="sv-text sv-find" type="search" aria-label="Find a feature" placeholder="Find"
    value=${s.filter}
    @input=${$=>n("filter_features",{text:A($).value})}>`,r=($,p)=>{let[d,m]=[e.rows[p]??$.idle,e.weights[p]],v=e.banned.includes($.name);return C([$,d,m,m&&e.heaviest,v],()=>os($,d,{weight:m,heaviest:e.heaviest,banned:v},n))},l=e.weights.some($=>$!==null),c=a`<span class="sv-weight-title">${l?"weight":""}</span>`,u=Math.max(...s.features.map(({label:$})=>$.length),1);return a`${I("Rule",o,[ge(t),s.searchable?i:h,c])}
    <div class="sv-bars" style="--sv-group: ${e.colour}; --sv-names: ${.68*u+.8}em">
      ${mt(s.features,$=>$.name,r)}
      ${s.footnote?a`<div class="sv-footnote">${s.footnote}</div>`:h}
    </div>`}var Ut={};T(Ut,{after:()=>fs,view:()=>vs});function ye({ticks:t,hint:e}){return a`<span class="sv-forest" title=${e}>${t.map(([s,n])=>a`<span style="left: ${f(s)}">${n}</span>`)}</span>`}function xt(t,e){let s=([n,o,i])=>a`<i class="sv-whisker" style="left: ${f(o)}; width: ${f(i-o)}"></i>
      <i class="sv-estimate ${t?.optimistic?"sv-optimistic":""}" style="left: ${f(n)}"></i>`;return a`<span class="sv-forest" aria-hidden="true" title=${t?.hint??h}>
    <i class="sv-one" style="left: ${f(e.one)}"></i>${t?.places?s(t.places):h}
  </span>`}function Ae({number:t,conditions:e},s,n){let{send:o,el:i}=n,r=(u,$,p,d,m={})=>a`<button class="sv-link" type="button" aria-label=${$} title=${p} aria-disabled=${s}
      @click=${()=>s||o(d,{...m})}>${u}</button>`,l=(u,$,p,d)=>{let m=(v,g)=>{let b=()=>{o(p,{feature:v.feature}),g()};return a`<button class="sv-item" type="button" aria-disabled=${s}
        aria-label="Search ${u} ${v[d]}" @click=${()=>s||b()}>${v[d]}</button>`};return P(u,v=>a`<span class="sv-caption">${$}</span>${e.map(g=>m(g,v))}`,n)};return a`<span class="sv-steering" role="group" aria-label="Search again" @click=${u=>{let $=u.target.closest(".sv-chevron");if(!$)return;let[p,d]=[$.getBoundingClientRect(),i.getBoundingClientRect()];i.style.setProperty("--sv-menu-top",`${p.bottom-d.top+2}px`),i.style.setProperty("--sv-menu-left",`${p.left-d.left}px`)}}>Search
    ${r("inside","Search inside","Look for a subgroup among these members","search_inside",{number:t})}
    ${l("beyond","I knew this already:","search_beyond","text")}
    ${l("without","Search again without:","search_without","label")}
    ${r("from here","Search from here","Train again, starting from this rule's bounds","train_from_shown")}
  </span>`}function rs({number:t,name:e},{send:s,local:n,redraw:o,el:i}){let r=(c,u)=>{n.delete("renaming")&&(u&&A(c).value!==e&&s("rename",{number:t,name:A(c).value}),o())};return a`<input class="sv-text sv-rename" aria-label="New name" .value=${e} @keydown=${c=>{if(c.key!=="Enter"&&c.key!=="Escape")return;c.preventDefault(),c.stopPropagation(),r(c,c.key==="Enter");let u=`[data-number="${t}"] .sv-card-rule`;queueMicrotask(()=>i.querySelector(u).focus())}}
    @blur=${c=>r(c,!0)}>`}function as(t,e){let{name:s}=t;return t.number!==null&&e.local.get("renaming")===t.number?rs(t,e):a`<button class="sv-card-rule" type="button" title=${t.rule} aria-current=${t.shown}
    aria-label="Show ${s}: ${t.rule}"
    ><span>${t.named?a`<span class="sv-card-name">${s}</span>: `:h}${t.reading.map(n=>a`<span class="sv-piece">${n}</span> `)}</span></button>`}function ls({verdict:t,name:e,actions:s,progress:n},{send:o}){return s?a`<span class="sv-running">${typeof n=="number"?yt("Search",n):h}
      ${J(s,o)}</span>`:t?a`<button class="sv-verdict sv-${t.tone}" type="button" title=${t.long}
    aria-description="Evidence for ${e}" @click=${()=>o("open_tab",{tab:"evidence"})}
    >${t.short}</button>`:a`<span></span>`}function cs({number:t,name:e},{send:s,local:n,redraw:o,el:i}){let r=()=>{n.set("renaming",t),o(),queueMicrotask(()=>i.querySelector(".sv-rename").select())},l=()=>{i.querySelector(".sv-cards").focus({preventScroll:!0}),s("delete",{number:t})};return a`<span class="sv-card-tools">
    ${_("rename",`Rename ${e}`,r)}${_("close",`Delete ${e}`,l)}
  </span>`}function ps(t,e){let s=t.remarks.map((i,r)=>a`<span class="sv-piece">${r?"\xB7 ":""}${i}</span> `),n=t!==e.props.unkept,o=()=>e.send("open_tab",{tab:"evidence"});return a`<div class="sv-card-details">
    ${n?Ae(t,e.props.busy,e):h}
    <span class="sv-remarks" title=${t.remarks.join(" \xB7 ")}>${s}</span>
    ${t.fragile?a`<button class="sv-link" type="button" title="Resamples of the subjects often lead to other rules" @click=${o}>fragile rule</button>`:h}
    ${n?cs(t,e):h}
  </div>`}function us({heading:t,reason:e,question:s,actions:n},{shown:o},{send:i}){return a`<div class="sv-caution" title=${e}>
    <span><b>${t}</b> ${o?e:""} <b class="sv-question">${s}</b></span>
    ${J(n,i)}</div>`}function $s(t,e){let{number:s,name:n,ratio:o}=t,{send:i,backdrop:r,props:l}=e,c=$=>{$.target.closest("input, .sv-icon, .sv-link, .sv-button, .sv-menu")||(s!==null?i("pick",{number:s}):t.shown||i("watch"))},u=a`<input type="checkbox" aria-label="Steer away from ${n}"
    title="The next round looks beyond the ticked subgroups" .checked=${O(t.selected)}
    @change=${$=>i("select",{number:s,on:A($).checked})}>`;return a`<div class="sv-card ${t.shown?"sv-shown":""} ${t===l.unkept?"sv-unkept":""}"
    role="listitem" aria-label=${n} data-number=${s??h}
    style="--sv-group: ${t.colour}" @click=${c}>
    ${s===null?a`<span></span>`:u}${E(t)}${as(t,e)}
    <span class="sv-size">${t.size}</span>
    <span class="sv-ratio ${o?.optimistic?"sv-optimistic":""}" title=${o?.hint??h}
      ><b>${o?.value}</b> <span class=${o?.value?"sv-range-text":""}>${o?.interval}</span></span>
    ${xt(o,r.axis)}${ls(t,e)}
    ${t.shown?ps(t,e):h}
    ${t.cautions.map($=>us($,t,e))}
  </div>`}function ds({props:t,backdrop:e,send:s,help:n}){let o=t.limits.map(({label:r,intent:l,details:c})=>a`<span class="sv-chip" title="The next rounds search ${r}"><span>${r}</span
        >${_("close",`Lift: ${r}`,()=>s(l,c))}</span>`);return a`<div class="sv-cards-head">
    <span class="sv-limits"><span class="sv-title" role="heading" aria-level="3">Subgroups</span>${o}</span>
    <span class="sv-size">Subjects</span><span title=${e.axis.hint}>${e.axis.title}</span>
    ${ye(e.axis)}
    <span class="sv-last">${t.canCheck?y("Check now",()=>s("check_now"),{hint:"Test each subgroup against chance, and see whether resamples find it again"}):"Verdict"}
      ${at("Subgroups",n)}</span>
  </div>`}function hs({props:{offers:t,notice:e},send:s}){let n=({text:o,error:i,actions:r},l)=>a`<div class="sv-notice ${i?"sv-error":""}" role=${i?"alert":"status"}>
      <span>${o}</span>${J(r,s)}${_("close","Dismiss",l)}
    </div>`;return a`${t.map(o=>n(o,()=>s("dismiss_offer",{key:o.key})))}
    ${e?n(e,()=>s("dismiss")):h}`}var zt=({el:t})=>t.querySelector(".sv-cards");function _e(t){let e=zt(t),{top:s,bottom:n}=e.getBoundingClientRect(),o=[...e.querySelectorAll(".sv-card")].map(r=>r.getBoundingClientRect()),i=[o.filter(r=>r.top<s-8).length,o.filter(r=>r.bottom>n+8).length];String(t.local.get("hidden"))!==String(i)&&(t.local.set("hidden",i),t.redraw())}function ms(t){let e=t.local.get("hidden")??[];return a`<div class="sv-scroll">${e.map((s,n)=>{let o=zt(t),i=()=>o.scrollBy({top:(n?.7:-.7)*o.clientHeight});return s?y(`${s} more ${n?"below":"above"}`,i):h})}</div>`}function vs(t){let{unkept:e,spoken:s}=t.props,n=t.backdrop.cards.map(o=>o.number===e?.number?e:o);return a`${ds(t)}
    <div class="sv-cards" role="list" aria-label="Subgroups" tabindex="-1" @scroll=${()=>_e(t)}>
      ${mt(e?.number===null?[...n,e]:n,o=>o.number,o=>$s(o,t))}
    </div>
    ${ms(t)}${hs(t)}
    <div class="sv-spoken" aria-live="polite">${s}</div>`}function fs(t){let{props:e,backdrop:s,local:n,el:o}=t,r=`${[e.unkept,...s.cards].find(p=>p?.shown)?.number} ${s.cards.length} ${e.notice?.text} ${e.offers.length}`;if(!n.delete("resized")&&n.get("shown")===r||!o.clientHeight)return;n.set("shown",r);let l=zt(t),c=l.querySelector(".sv-shown")?.getBoundingClientRect(),{top:u,bottom:$}=l.getBoundingClientRect();c&&(l.scrollTop+=Math.min(Math.max(0,c.bottom-$),c.top-u)),_e(t)}var Vt={};T(Vt,{view:()=>ks});var xe=["searched","held out"].map(t=>({value:t,label:t})),gs=.02,bs=.02,ys=F();function As(t){let{backdrop:e,send:s}=t,{zoomed:n,heldOut:o,choices:i}=e,r=c=>s("show_holdout",{on:c==="held out"}),l=c=>{let u=()=>{s("zoom_out"),c()};return a`<div class="sv-choices">${i.map(({name:$,label:p,hint:d,on:m})=>rt(p,m,v=>s("show_curves",{name:$,on:v}),d))}${y("Whole time axis",u,{off:!n})}</div>`};return[o===null?h:N("",xe,xe[+o].value,r,{name:"Whose curves"}),P("Show",l,t)]}function _s({props:t,backdrop:{panels:e}}){let s=(n,o)=>`left: ${f(n)}; width: ${f(o-n)}`;return a`${e.length>1?a`<div class="sv-gutter" style=${s(e[0][1],e[1][0])}></div>`:h}
    ${t.titles.map((n,o)=>a`<span class="sv-panel-title" title=${n} style=${s(...e[o])}>${n}</span>`)}
    ${t.others.map(({x:n,y:o,mark:i,colour:r})=>a`<b class="sv-curve-end" style="left: ${f(n)}; bottom: ${f(o)}; color: ${r}">${i}</b>`)}
    ${t.shares.map(({x:n,y:o,text:i,colour:r,side:l})=>a`<span class="sv-share sv-${l}"
          style="left: ${f(n)}; bottom: ${f(o)}; --sv-group: ${r}"><b>${i}</b></span>`)}`}function xs(t){let{props:e,backdrop:s,send:n,local:o,redraw:i}=t,r=(g,b=g)=>{let[w,k]=s.panels[b>.5?s.panels.length-1:0];return it((g-w)/(k-w))},l=g=>{g!==(o.get("position")??null)&&(o.set("position",g),ys.run(()=>n("point_at_time",{position:g})))},c=g=>l(g.buttons?null:r(q(g,g.currentTarget).x)),u=g=>Z(g,(b,w,k)=>{let[Q,tt]=[Math.min(b.x,w.x),Math.max(b.x,w.x)];o.set("range",k?void 0:`left: ${f(Q)}; width: ${f(tt-Q)}`);let G={start:r(Q,b.x),end:r(tt,b.x)};k&&G.end-G.start>bs&&n("zoom",G),i()}),$=g=>{let b=Number(o.get("position")??0);g.key==="+"?n("zoom",{start:b/2,end:(1+b)/2}):g.key==="-"?n("zoom_out"):L(g,w=>l(it(b+gs*w)))},{estimates:p,note:d}=e,m=o.get("range"),v=s.panels.map(([g,b])=>g+(p?.position??0)*(b-g));return a`<div class="sv-track sv-over-figure ${s.rising?"sv-rising":""}" role="img" tabindex="0"
    aria-label="${s.title}. Arrow keys read the curves, and plus and minus zoom."
    @pointermove=${c} @pointerleave=${()=>l(null)} @blur=${()=>l(null)}
    @pointerdown=${u} @dblclick=${()=>n("zoom_out")} @keydown=${$}>
    ${_s(t)}
    ${d?a`<span class="sv-plot-note">${d}</span>`:h}
    ${m?a`<div class="sv-range" style=${m}></div>`:h}
    ${p?a`${v.map(g=>a`<div class="sv-cursor" style="left: ${f(g)}"></div>`)}
          ${_t({x:v[0],y:s.rising?1:0},p.title,p.lines)}`:h}
  </div>`}function ws({props:t,backdrop:e,send:s}){let{ticks:n,timeLabel:o,unit:i,units:r,full:l}=e,c=(d,m)=>a`<span class="sv-risk-cells">${n.map(([v],g)=>a`<span role=${m} style="left: ${f(v)}">${d[g]}</span>`)}</span>`,u=r.map(d=>({value:d,label:d})),$=({name:d,colour:m,line:v,rows:g})=>g.map(([b,w],k)=>a`<div class="sv-risk-row ${k?"sv-muted":""}" role="row">
        <span role="rowheader" aria-label="${d}, ${b}" title="${d}, ${b}"
          ><i style=${k?h:`border-top: 2px ${v} ${m}`}></i>${k?b:d}</span>
        ${c(w,"cell")}</div>`),p=n.map(([,d])=>d);return a`<div class="sv-risk ${l?"sv-full":""}" role="table" aria-label="Subjects at risk">
    <div class="sv-risk-row sv-risk-times" role="row"><span></span>${c(p,"columnheader")}</div>
    <div class="sv-risk-row sv-risk-title">
      <button class="sv-chevron" type="button" aria-expanded=${l} title="Count the censored and the events too"
        @click=${()=>s("show_full_table",{on:!l})}>At risk</button>
      <span class="sv-axis-title">${i?At(o,"Unit of time",u,i,d=>s("set_unit",{unit:d})):o}</span>
    </div>
    ${t.groups.map($)}
  </div>`}function ks(t){let{title:e,margin:s}=t.backdrop,n=Object.entries(s).map(([o,i])=>`--sv-${o}: ${i}px`);return a`${I(e,t.help,As(t))}
    <div style=${n.join(";")}>${xs(t)}${ws(t)}</div>`}var Ft={};T(Ft,{view:()=>Bs});var Ms=[200,1e3,5e3],we=({ticks:t,title:e})=>a`<div class="sv-chart-axis">${t.map(([s,n])=>a`<span style="left: ${f(s)}">${n}</span>`)}</div><div class="sv-chart-title">${e}</div>`;function ke(t){if(!t)return a`<div class="sv-chart"></div>`;let e=(s,n)=>n||s<.2||s>.8?s>.5:s<t.marks[0].at;return a`<div class="sv-chart" role="img" aria-label=${t.title}>
    <div class="sv-histogram">${t.heights.map(s=>a`<i style="height: ${f(s)}"></i>`)}
      ${t.reach===null?h:a`<span class="sv-reach" style="width: ${f(t.reach)}">luck</span>`}
      ${t.marks.map(({at:s,text:n,own:o})=>a`<span class="sv-mark ${o?"sv-observed":""} ${e(s,o)?"sv-before":""}"
            style="left: ${f(s)}"><span>${n}</span></span>`)}
    </div>${we(t)}</div>`}var Dt=(t,e,s,{line:n,hint:o,tone:i})=>a`<section aria-label=${t}><div class="sv-subtitle"><span>${t}</span>${e}</div>${s}
    <p class="sv-answer sv-${i}" title=${o}>${n}</p></section>`,jt=(t,e,{local:s,redraw:n})=>()=>{s.set(t,e),n()};function Es({chance:t,test:e},s){let{send:n}=s,o=l=>Ms.map(c=>{let u=()=>{n("validate",{runs:c}),l()};return a`<button class="sv-item" type="button" aria-disabled=${!e.canStart}
        @click=${()=>e.canStart&&u()}>Run ${c.toLocaleString("en")} shuffles</button>`}),i=e.running?[yt("Permutations",e.fraction),y("Cancel",()=>n("stop_validating"))]:P("Longer test",o,s),r=e.running?{...t,line:e.status,tone:"open"}:t;return Dt("Is it chance?",i,ke(t.histogram),r)}function Ts({size:t,reveal:e},s){let n="How strong is it?";if(e&&s.local.get("asking")){let r=jt("asking",!1,s),l=()=>{r(),s.send("reveal")};return a`<section role="alertdialog" aria-label="Reveal the holdout?" class="sv-asking">
      <div class="sv-subtitle">Reveal the holdout?</div><p>${e.warning}</p>
      <div class="sv-row">${y(e.label,l,{primary:!0})}${y("Not yet",r)}</div></section>`}let o=()=>{jt("asking",!0,s)();let r=()=>s.el.querySelector(".sv-asking .sv-button:last-child");queueMicrotask(()=>r().focus())},i=a`<div class="sv-chart sv-ratios">${t.ratios.map(r=>a`<div><span>${r.basis}</span><b title=${r.hint}>${r.value}</b>${xt(r,t.axis)}</div>`)}<footer>${we(t.axis)}</footer></div>`;return Dt(n,e?y("Reveal\u2026",o):h,i,t)}function Ss({resamples:t},e){let{rivals:s,tone:n}=t,o=s.length>0&&!!(e.local.get("rivals")??n==="bad"),i=a`<div class="sv-chart sv-rivals">${s.map(({text:c,share:u,label:$,hint:p,shown:d},m)=>a`<button type="button" title=${p} aria-pressed=${d} aria-label="Preview ${c}"
        style="--sv-share: ${f(u)}" @click=${()=>e.send("preview_rival",{place:m})}
        ><span>${c}</span><span>${$}</span></button>`)}</div>`,r=y(o?"Chart":"Rival rules",jt("rivals",!o,e));if(!o)return Dt("Is the rule stable?",s.length?r:h,ke(t.histogram),t);let l=n==="bad"?"Fragile: resamples also find":"Resamples also find";return a`<section aria-label="Rival rules">
    <div class="sv-subtitle"><span title=${t.hint}>${l}</span>${r}</div>${i}</section>`}function Me(t,e){return a`<div class="sv-evidence" style="--sv-group: ${t.colour}">
    ${[Es,Ts,Ss].map(s=>s(t,e))}</div>`}async function Rs(t,{el:e,local:s,redraw:n}){try{await navigator.clipboard.writeText(t),s.set("copied",[t,"Copied."])}catch{getSelection()?.selectAllChildren(e.querySelector(".sv-code")),s.set("copied",[t,"The code is selected: press Ctrl+C or \u2318C."])}n()}function Ee(t,e,s,n){let[o,i]=n.local.get("copied")??[];return a`<div class="sv-row sv-file">
      ${y(e,()=>Rs(t,n))}
      <span role="status">${o===t?i:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${t}</pre>`}function Cs({kind:t,action:e,path:s,status:n,clash:o},{send:i,el:r}){let l=()=>r.querySelector(`[name=${t}]`).value,c=()=>i("write_file",{kind:t,path:l()}),u=()=>i("write_file",{kind:t,path:s,replace:!0});return a`<div class="sv-row sv-file">
    ${y(e,c)}
    <input class="sv-text" name=${t} aria-label="File for: ${e}" spellcheck="false" .value=${s}
      @keydown=${$=>$.key==="Enter"&&c()}>
    <span role="status">${n}</span>
    ${o?y("Replace it",u):h}
  </div>`}function Te({code:t,files:e},s){return a`${e.map(n=>Cs(n,s))}
    ${Ee(t,"Copy as code","Python that reproduces the subgroups",s)}`}function Ns({family:t,matrix:e}){return a`
    <div>
      <div class="sv-subtitle">Which came from which</div>
      <ul class="sv-family">${t.map(s=>a`<li style="margin-left: ${20*s.depth}px">${s.depth?"\u21B3 ":""}${E(s)}
            ${s.name} <span class="sv-muted">${s.origin}</span></li>`)}</ul>
    </div>
    <div class="sv-table"><table class="sv-overlap">
      <caption>Overlap (Jaccard)</caption>
      <thead><tr><td></td>
        ${e.map(s=>a`<th scope="col" aria-label=${s.name}>${E(s)}</th>`)}
      </tr></thead>
      <tbody>${e.map(s=>a`<tr><th scope="row">${E(s)} ${s.name}</th>${s.overlaps.map(n=>a`<td style="--sv-share: ${f(.45*n)}">${n.toFixed(2)}</td>`)}</tr>`)}</tbody>
    </table></div>`}function Se(t){let[e,...s]=t.tables.map(n=>bt(n.caption,n));return a`<div class="sv-columns">${e}${t.matrix.length>1?Ns(t):h}${s}</div>`}function wt({remarks:t,tables:e,footnotes:s},{send:n}){return a`${t.map(o=>a`<p>${o.text} ${J(o.actions,n)}</p>`)}
    <div class="sv-columns">${e.map(o=>bt(o.caption,o))}</div>
    ${s.map(o=>a`<p class="sv-muted">${o}</p>`)}`}var Re=F();function Ps(t,{send:e,local:s}){let n=(o,i)=>{let r=A(o).valueAsNumber,l=()=>e("reprune",{threshold:r,done:i});s.set("sliding",i?void 0:r),Re.cancel(),i?l():Re.run(l)};return a`<label class="sv-field sv-pruning">
    Prune further <input type="range" min="0.05" max="1" step="0.01" aria-label="Pruning threshold"
      .value=${String(s.get("sliding")??t)}
      @input=${o=>n(o,!1)}
      @change=${o=>n(o,!0)}>
    <span class="sv-muted">A condition goes if the members stay ${Math.round(100*t)}% the same.</span></label>`}function Ce(t,e){return a`${t.prune===null?h:Ps(t.prune,e)}${wt(t,e)}`}var Hs={prose:wt,members:Se,evidence:Me,keep:Te,path:Ce};function Bs(t){let{props:e,backdrop:s}=t;return e.label?a`<div class="sv-drawer" role="tabpanel" aria-label=${e.label}>
      ${Hs[s.view](s,t)}</div>
    ${at(e.label,e.help)}`:h}var qt={};T(qt,{view:()=>Os});var Ls=140;function Os({props:t}){let{mark:e,sentence:s,caveat:n,remaining:o}=t,i=s.split(/(\d[\d.]*%)/).map((r,l)=>l%2?a`<b>${r}</b>`:r);return a`${e?E(t):h}
    <p class="sv-sentence ${s.length+n.length>Ls?"sv-long":""}"
      >${i} <span class="sv-caveat">${n}</span></p>
    ${o?a`<span class="sv-remaining" title=${o.sentence}>${o.headline}<span class="sv-muted">${o.advice}</span></span>`:h}`}var Wt={};T(Wt,{after:()=>Ds,view:()=>js});var Is=50,zs=["0.25","0.5","1","2","4"].map(t=>({value:t,label:`${t}\xD7`}));function Us({props:t,backdrop:e,send:s}){let n=t.count<2||t.live,o=r=>{n||(s("seek",{position:q(r,r.currentTarget).x}),vt(r,"x",l=>s("seek",{position:l})))},i=()=>a`${e.trials.map(({from:r,to:l,text:c,hint:u,won:$})=>a`<span class="sv-trial ${$?"sv-won":""}" title=${u}
          style="left: ${f(r)}; width: ${f(l-r)}"><span>${c}</span></span>`)}${e.steps.map(({position:r,stage:l,text:c})=>a`<i class="sv-step sv-${l}" title=${c} style="left: ${f(r)}"
        @pointerdown=${u=>{u.stopPropagation(),s("seek",{position:r})}}></i>`)}<span class="sv-legend">${e.legend.map(({text:r,colour:l})=>a`<span><i style="border-color: ${l}"></i>${r}</span>`)}</span>`;return a`<div class="sv-track sv-over-figure sv-scrubber" role="slider" tabindex="0" aria-label="Timeline"
    aria-valuemin="0" aria-valuemax=${Math.max(t.count-1,0)} aria-valuenow=${t.index}
    aria-valuetext=${t.status} aria-disabled=${n} @pointerdown=${o}
    @keydown=${r=>L(r,l=>s("step",{steps:l}))}>
    ${C([e],i)}
    <div class="sv-ahead" style="left: ${f(t.position)}"></div>
    ${t.note?a`<span class="sv-empty">${t.note}</span>`:a`<div class="sv-thumb" style="left: ${f(t.position)}"></div>`}
  </div>`}function Vs({props:t,send:e}){let s=t.count<2||t.live,n={off:s||t.index===0},o={off:s||t.index===t.count-1},[i,r]=[["play","Play"],["pause","Pause"]][t.playing?1:0];return a`<span class="sv-group" role="group" aria-label="Playback">
      ${_("first","Go to the start",()=>e("seek",{position:0}),n)}
      ${_("back","Step back",()=>e("step",{steps:-1}),n)}
      ${_(i,r,()=>e(i),{off:s})}
      ${_("forward","Step forward",()=>e("step",{steps:1}),o)}
      ${_("last","Skip to the end",()=>e("skip"),o)}
    </span>
    ${N("",zs,t.speed,l=>e("set_speed",{speed:Number(l)}),{name:"Speed"})}`}function js(t){let{props:e,backdrop:s,help:n}=t,o=Object.entries(s.margin).map(([i,r])=>`--sv-${i}: ${r}px`);return a`${I("Loss by epoch",n,Vs(t))}
    <div style="${o.join(";")}; --sv-group: ${e.colour}">${Us(t)}</div>
    <div class="sv-status" title=${e.status}>${e.status}</div>`}function Ds({props:t,send:e,local:s}){t.tick!==null&&(clearTimeout(s.get("timer")),s.set("timer",setTimeout(()=>e("tick"),Is)))}var Xt={};T(Xt,{after:()=>on,view:()=>nn});var Ne=(t,e)=>e==="x"?8*t.length+8:16;function Pe(t,e,s,n){let o=(c,u)=>(Ne(c.text,s)+Ne(u.text,s))/2/n-Math.abs(c.at-u.at),i=t.length===2?Math.max(o(t[0],t[1]),0)/2:0,r=t.map((c,u)=>({...c,at:c.at+(u?i:-i)})),l=[];for(let c of e)[...r,...l].every(u=>o(c,u)<=0)&&l.push(c);return{bounds:r,ticks:l}}var He="#8c8c8c";function Mt(t,e){return{x:t.getFloat32(8*e,!0),y:t.getFloat32(8*e+4,!0)}}var Gt=`left: ${-100*.12}%; top: ${-100*.03}%;
  width: ${100*(1+.12+.03)}%; height: ${100*(1+.12+.03)}%`,kt=["#f0c23c","#f29a3c","#e8704f","#d04d6a","#a93a85","#7b35a0"],Be=()=>({colour:He,alpha:.45,size:0}),Yt=t=>e=>e/255<.06?null:{colour:t,alpha:.15+.75*e/255,size:e/255},Le=t=>t?{colour:kt[Math.floor(kt.length*t/256)],alpha:.9,size:1}:{colour:He,alpha:.5,size:0,hollow:!0};function Et(t,e,s,n){let o=t.getContext("2d"),{width:i,height:r}=t;if(!o)return;let l=Math.min(s?.byteLength??1/0,e.byteLength/8),c=[];for(let d=0;d<l;d++){let m=s?.getUint8(d)??0;c[m]??=[],c[m].push(d)}let u=l>2500,$=1+.12+.03,p=devicePixelRatio*Math.min(Math.max(r/devicePixelRatio/280,1),1.5);c.forEach((d,m)=>{let v=n(m);if(!v)return;let g=p*(u?1+.5*v.size:1.8+.7*v.size),b=Math.round(2*g);Object.assign(o,{fillStyle:v.colour,strokeStyle:v.colour,globalAlpha:v.alpha});for(let w of d){let{x:k,y:Q}=Mt(e,w),tt=(k+.12)/$*i,G=r-(Q+.12)/$*r;u?o.fillRect(Math.round(tt-g),Math.round(G-g),b,b):(o.beginPath(),o.arc(tt,G,g,0,2*Math.PI),v.hollow?o.stroke():o.fill())}})}function Oe(t,e,s){let[n,o]=[null,9],{clientWidth:i,clientHeight:r}=s;for(let l=0;l<t.byteLength/8;l++){let{x:c,y:u}=Mt(t,l),$=Math.hypot((c-e.x)*i,(u-e.y)*r);$<o&&([n,o]=[l,$])}return n}function Ie({ladder:t,canSeekSizes:e},{send:s,local:n}){if(e)return a`<span class="sv-ladder"><button class="sv-link" type="button" @click=${()=>s("seek_sizes")}
      >Find narrower and broader rules</button></span>`;if(!t)return h;let o=r=>{n.set("step",A(r).valueAsNumber),s("preview_size",{step:A(r).valueAsNumber})};n.get("step")===t.at&&n.delete("step");let i=Number(n.get("step")??t.at);return a`<label class="sv-ladder">narrower
    <span style="--sv-stops: ${t.sizes.length-1}"><input type="range" min="0" max=${t.sizes.length-1}
      aria-label="Size of the subgroup" aria-valuetext="${t.sizes[i]} members"
      .value=${O(String(i))} @input=${o} @blur=${()=>n.delete("step")}></span>broader</label>`}var W=["x","y"],qs=.03,Ws=6,Gs=24,Ys=F(),St=([t,e])=>`left: ${f(t)}; width: ${f(e-t)};`,Rt=([t,e])=>`bottom: ${f(t)}; height: ${f(e-t)};`;function Tt(t,e,s){return t.x.flatMap(n=>t.y.map(o=>a`<div class=${e} style="${St(n)}${Rt(o)}" @pointerdown=${s}></div>`))}function Ks({props:t,send:e},s){let n=t.box[s==="x"?"y":"x"].flat(),o=n.length?[Math.min(...n),Math.max(...n)]:[0,1],[i,r]=s==="x"?[St,Rt(o)]:[Rt,St(o)];return t.bounds[s].map(l=>{let c=`${s==="x"?"left":"bottom"}: ${f(l.position)}; ${r}`,{spread:u}=l;return a`${u?a`<div class="sv-spread sv-spread-${s}" title=${u.text} style=${i(u.span)}></div>`:h}
      ${ft(l,{along:s,style:c,send:e})}`})}function Ue({backdrop:t,send:e},s){Z(s,(o,i,r)=>{let l=W.map(c=>[t[c].name,...[o[c],i[c]].sort((u,$)=>u-$)]);e("brush_box",{spans:l,done:r})},Ws)}var Kt=t=>W.filter(e=>t.bounds[e].some(s=>!s.open));function Xs(t,e){let{props:s,send:n}=t;if(e.shiftKey||!Kt(s).length)return Ue(t,e);Z(e,(o,i,r)=>{let l=Kt(s).map(c=>{let[u,$]=s.bounds[c],p=Math.min(Math.max(i[c]-o[c],-u.position),1-$.position);return Math.abs(p)<qs?null:[u.feature,u.position+p,$.position+p]});n("move_box",{spans:l.filter(Boolean),done:r})})}var Ve=t=>`${t==="x"?"Horizontal":"Vertical"} feature`;function ze({backdrop:t,send:e},s){let{name:n,title:o}=t[s],i=r=>e("set_axis",{axis:s,feature:r});return a`<span class="sv-axis-title sv-axis-${s}">${t.features?At(o,Ve(s),t.features,n,i):o}</span>`}function Zs({props:t,backdrop:e,send:s}){let n=l=>gt({name:Ve(l),value:e[l].name},c=>s("set_axis",{axis:l,feature:c})),o=l=>s("colour_dots",{by:l}),{shades:i}=e;return a`${i?a`<span class="sv-aside sv-shades">${i?.least}<i style="background: linear-gradient(to right, ${kt.join()})"></i
      >${i?.most}${i?.none?a`<b></b>${i.none}`:h}</span>`:a`<span class="sv-aside" title=${t.caption}>${t.caption}</span>`}
    ${e.features?h:W.map(n)}
    ${N("",e.colourings,e.dots,o,{name:"Colour the dots by",hint:"Colour the dots by"})}`}function Js({props:t,backdrop:e,local:s},n){let o=s.get("size"),i=e[n].ticks.map(([p,d])=>({at:p,text:d})),l=t.bounds[n].filter(p=>!p.open).map(({position:p,text:d})=>({at:p,text:d})),{bounds:c,ticks:u}=e[n].named&&n==="x"?{bounds:[],ticks:i}:Pe(l,i,n,o?.[n]||300),$=p=>d=>a`<span class="sv-tick sv-tick-${n} ${p}" title=${d.text}
      style="--sv-at: ${f(d.at)}; --sv-ticks: ${e[n].named?i.length:1}">${d.text}</span>`;return a`${u.map($(""))}${c.map($("sv-limit"))}`}function Qs({props:t,backdrop:e}){let s=n=>W.every(o=>{let i=(n[o][0]+n[o][1])/2;return t.box[o].some(([r,l])=>r<i&&i<l)});return e.cells?.map(n=>a`<div class="sv-cell ${s(n)?"sv-inside":""}" aria-label=${n.hint}
        style="${St(n.x)}${Rt(n.y)} --sv-fill: ${n.fill}"><b>${n.rate}</b><span>${n.count}</span></div>`)}function tn(t){let{box:e,colour:s}=t;if(!e?.x.length||!e.y.length)return h;let n=`left: ${f(e.x.at(-1)?.[1]??1)}; bottom: ${f(e.y[0][0])}`;return a`<div class="sv-earlier" style="--sv-group: ${s}">${Tt(e,"sv-earlier-box")}
    <span style=${n}>${E(t)}</span></div>`}function en({props:{hovered:t},backdrop:e}){if(!t)return h;let s=Mt(e.positions,t.point);return a`<div class="sv-ring" style="left: ${f(s.x)}; bottom: ${f(s.y)}"></div>
    ${_t(s,t.title,t.lines)}`}function sn(t){let{props:e,backdrop:s,send:n,local:o}=t,i=p=>{p!==(o.get("point")??null)&&(o.set("point",p),Ys.run(()=>n("hover",{point:p})))},r=p=>{let d=p.currentTarget,m=s.cells||p.buttons||p.target.closest(".sv-bound");i(m?null:Oe(s.positions,q(p,d),d))},l=e.membership.byteLength-1,c=p=>i(Math.min(l,Math.max(0,Number(o.get("point")??-1)+p))),u=W.map(p=>s[p].missing?`sv-missing-${p}`:"").join(" "),$=Kt(e).length?"sv-box sv-movable":"sv-box";return a`<div class="sv-track ${u} ${s.cells||s.shades?"sv-outlined":""}" @pointermove=${r} @pointerleave=${()=>i(null)}>
    <canvas style=${Gt}></canvas><canvas style=${Gt}></canvas>
    ${Qs(t)}
    <div class="sv-ground" role="img" tabindex="0"
      aria-label="Subjects by ${s.x.title} and ${s.y.title}. Arrow keys step through them."
      @pointerdown=${p=>Ue(t,p)} @blur=${()=>i(null)}
      @keydown=${p=>L(p,c)}></div>
    ${Tt(e.box,$,p=>Xs(t,p))}
    ${C([s],()=>[s.planted.map(p=>Tt(p,"sv-planted")),s.earlier.map(tn)])}
    ${e.best?Tt(e.best,"sv-best"):h}${W.map(p=>Js(t,p))}
    ${W.map(p=>Ks(t,p))}${en(t)}
  </div>`}function nn(t){let{props:e,backdrop:s,help:n}=t,o=Math.max(...s.y.ticks.map(([,l])=>l.length)),i=Math.min(Math.max(7*o,40),104),r=s.y.title.length>Gs?29:16;return a`${I(s.title,n,Zs(t))}
    <div class="sv-scatter" style="--sv-group: ${e.colour}; --sv-labels: ${i}px; --sv-title: ${r}px">
      ${C([s],()=>ze(t,"y"))}
      <div class="sv-plot">${sn(t)}</div>
      ${C([s],()=>ze(t,"x"))}
    </div>
    <div class="sv-under" style="--sv-group: ${e.colour}">${Ie(e,t)}</div>`}function on({props:t,backdrop:e,el:s,local:n,redraw:o}){let[i,r]=s.querySelectorAll("canvas"),{positions:l,shades:c,cells:u}=e;if(n.delete("resized")||n.get("painted")!==e){let $=Math.round(i.clientWidth*devicePixelRatio),p=Math.round(i.clientHeight*devicePixelRatio);for(let m of[i,r])Object.assign(m,{width:$,height:p});u||Et(i,l,c?.bytes??null,c?Le:Be);for(let m of u||c?[]:e.earlier)Et(i,l,m.members,Yt(m.colour));let d=i.parentElement;n.set("painted",e).set("size",{x:d.clientWidth,y:d.clientHeight}),o()}r.getContext("2d")?.clearRect(0,0,r.width,r.height),!u&&!c&&Et(r,l,t.membership,Yt(t.colour))}var Zt={};T(Zt,{view:()=>rn});function rn({props:{tabs:t,open:e,sheet:s},send:n}){return a`<div class="sv-tabs" role="tablist" aria-label="Bottom row">${t.map(({name:i,label:r,count:l})=>a`<button class="sv-tab" type="button" role="tab" aria-label=${r} aria-selected=${i===e}
        @click=${()=>n("open_tab",{tab:i})}>${r}<span title="Notes on the data">${l||""}</span></button>`)}</div>
    ${e==="training"?y("List the steps",()=>n("open_tab",{tab:"path"}),{hint:"The starts that competed, and the steps that the winner took"}):h}
    ${s?a`<span class="sv-title">${s}</span>${y("Close",()=>n("open_tab",{tab:"training"}))}`:h}`}var Jt={};T(Jt,{view:()=>cn});var je=H(class extends M{constructor(){super(...arguments),this.key=h}render(t,e){return this.key=t,e}update(t,[e,s]){return e!==this.key&&(X(t),this.key=e),s}});var Fe=({name:t,label:e,hint:s,value:n,options:o},i)=>N(e,o,n,r=>i("change_setting",{name:t,value:r}),{hint:s});function an({props:t,send:e}){let s=({name:o,label:i,hint:r,value:l})=>{let c=$=>e("change_setting",{name:o,value:$});if(typeof l=="boolean")return rt(i,l,c,r);let u=je(t.refusal,gt({name:i,value:l},c));return a`<label class="sv-field sv-setting" title=${r}>${i}${u}</label>`},n=o=>e("switch_checks",{on:o});return a`<div class="sv-settings">
    <span class="sv-caption">For the next rounds</span>
    ${t.settings.map(s)}
    <span class="sv-caption">${Fe(t.size,e)}</span>
    ${t.checks===null?h:a`<span class="sv-whole">${rt("Check each subgroup in the background",t.checks,n)}</span>`}
  </div>`}function ln({props:t,send:e},s){let n=(o,i)=>{e(o,i),s()};return a`${t.exports.map(({kind:o,label:i,format:r,off:l})=>a`<button class="sv-item" type="button" aria-disabled=${l} @click=${()=>l||n("download",{kind:o})}
        >${i} <span class="sv-muted">${r}</span></button>`)}<button class="sv-item sv-apart" type="button" @click=${()=>n("open_tab",{tab:"keep"})}
    >Copy code or write files…</button>`}function De(t,e,{props:s,send:n}){let o=s[t],i={off:o===null,hint:o?`${e}: ${o}`:e};return _(t,e,()=>n(t),i)}function cn(t){let{props:e,send:s}=t;return a`<div class="sv-toolbar">
    ${y(e.first?"Find a subgroup":"Find next subgroup",()=>s("find"),{primary:!0,off:e.busy,hint:e.findHint})}
    ${Fe(e.direction,s)}
    ${P("Settings",()=>an(t),t)}
    <span class="sv-group">
      ${De("undo","Undo",t)}${De("redo","Redo",t)}
    </span>
    <button class="sv-sizes" type="button" title="${e.summary}. Click to see how the data was read."
      @click=${()=>s("open_tab",{tab:"data"})}><span>${e.summary}</span></button>
    ${P("Export",n=>ln(t,n),t)}
  </div>`}var pn={toolbar:Jt,cards:Ut,finding:qt,scatter:Xt,survival:Vt,tabs:Zt,bars:It,timeline:Wt,drawer:Ft},un=6,$n=400;function dn(t){let e=t.querySelector(".sv-part-cards");t.addEventListener("pointerdown",s=>{if(!s.target.closest(".sv-track, [type=range]"))return;e.style.height=`${e.getBoundingClientRect().height}px`;let n=new AbortController,o=()=>{n.abort(),e.style.height=""};for(let i of["pointerup","pointercancel"])window.addEventListener(i,o,{signal:n.signal})})}function hn({name:t,type:e},s){let n=URL.createObjectURL(new Blob(s,{type:e}));Object.assign(document.createElement("a"),{href:n,download:t}).click(),setTimeout(()=>URL.revokeObjectURL(n),6e4)}function mn({model:t,el:e}){let s=-1/0,n=0,o=p=>{n=p,e.classList.toggle("sv-saving",p>0)},i=0,r=()=>{clearTimeout(i),i=0,t.send({intent:"keep_draft"})},l=(p,d={})=>{p==="nudge_bound"?(clearTimeout(i),i=setTimeout(r,$n)):i&&p!=="drawn"&&r(),p==="download"&&o(n+1),s=t.get("frame"),t.send({intent:p,...d,frame:s})},c=()=>t.get("frame")-s>=un&&l("drawn"),u=()=>e.setAttribute("data-tab",t.get("tabs_props").open),$=Object.entries(pn).map(([p,d])=>{let m=e.appendChild(document.createElement("div"));return m.className=`sv-part sv-part-${p}`,$e(d,{model:t,el:m,send:l},`${p}_`)});return t.on("change:frame",()=>requestAnimationFrame(c)),t.on("change:tabs_props",u),t.on("msg:custom",(p,d)=>{n&&(o(n-1),d.length&&hn(p,d))}),dn(e),u(),c(),()=>{for(let p of $)p()}}var Ri={render:mn};export{Ri as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/guard.js:
  (**
   * @license
   * Copyright 2018 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
